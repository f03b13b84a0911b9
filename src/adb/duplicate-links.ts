// With wireless debugging on beside the cable, adb lists one tablet twice.
import {
  type Attachment,
  hasTcpAddress,
  pluggingKey,
  runsOverNetwork,
  stateProblem,
} from './attachment.js';
import type { AdbLink } from './link.js';

interface Identity {
  serial: string;
  /** Random at each boot, so it tells apart tablets that share a serial. Reading it takes no root. */
  bootId?: string;
}

const IDENTITY_SCRIPT =
  'echo "serial=$(getprop ro.serialno)"; echo "boot=$(cat /proc/sys/kernel/random/boot_id)"';
const MDNS_NAME = /^adb-(.+)-\w{6}(?: \(\d+\))?\._adb/;

/** Folds each link over the network into another link to the same tablet, a cable if there is one. */
export class DuplicateLinks {
  private identities = new Map<string, Identity>();

  constructor(private readonly timeoutMs: number) {}

  async merge(
    attachments: Attachment[],
    linkTo: (one: Attachment) => AdbLink,
  ): Promise<Attachment[]> {
    if (attachments.length < 2 || !attachments.some(runsOverNetwork)) return attachments;
    const identities = new Map<Attachment, Identity>();
    const identifyAll = (some: Attachment[]): Promise<unknown> =>
      Promise.all(some.map(async (one) => identities.set(one, await this.identify(linkTo(one)))));
    const wireless = attachments.filter(runsOverNetwork);
    await identifyAll(wireless);
    // On USB the address is the serial, so most cables need no question.
    const serials = new Set(Array.from(identities.values(), ({ serial }) => serial));
    const cables = attachments.filter((one) => !runsOverNetwork(one));
    await identifyAll(cables.filter((one) => serials.has(one.address) || hasTcpAddress(one)));
    this.identities = new Map(
      [...identities].filter(([, { bootId }]) => bootId).map(([one, id]) => [pluggingKey(one), id]),
    );

    const kept = new Map(cables.map((cable) => [cable, cable]));
    const isUsable = ({ state }: Attachment): number => Number(!stateProblem(state));
    for (const link of wireless.toSorted((a, b) => isUsable(b) - isUsable(a))) {
      const [original, merged] =
        [...kept].find(([other]) => isSameTablet(identities.get(link), identities.get(other))) ??
        [];
      if (original && merged)
        kept.set(original, { ...merged, otherAddresses: [...merged.otherAddresses, link.address] });
      else kept.set(link, link);
    }
    return attachments.flatMap((one) => kept.get(one) ?? []);
  }

  private async identify(link: AdbLink): Promise<Identity> {
    const { address, state } = link.attachment;
    const remembered = this.identities.get(pluggingKey(link.attachment));
    if (remembered) return remembered;
    const answer = stateProblem(state)
      ? undefined
      : await link
          .shell(IDENTITY_SCRIPT, { kind: 'identify', timeoutMs: this.timeoutMs })
          .catch(() => undefined);
    const text = answer?.output.toString() ?? '';
    return {
      serial: /^serial=(.*)/m.exec(text)?.[1] ?? MDNS_NAME.exec(address)?.[1] ?? address,
      bootId: /^boot=([\da-f-]{36})$/m.exec(text)?.[1],
    };
  }
}

function isSameTablet(one: Identity | undefined, other: Identity | undefined): boolean {
  if (!one || one.serial !== other?.serial) return false;
  // A link that is offline or unauthorized gives no boot id, so its serial has to do.
  return !one.bootId || !other.bootId || one.bootId === other.bootId;
}
