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

interface Link extends Identity {
  attachment: Attachment;
}

const IDENTITY_SCRIPT =
  'echo "serial=$(getprop ro.serialno)"; echo "boot=$(cat /proc/sys/kernel/random/boot_id)"';
const MDNS_NAME = /^adb-(.+)-\w{6}(?: \(\d+\))?\._adb/;

/** Folds each link over the network into another link to the same tablet, a cable if there is one. */
export class DuplicateLinks {
  /** The links of the last listing, so that each is asked once. */
  private known: Link[] = [];

  constructor(private readonly timeoutMs: number) {}

  async merge(
    attachments: Attachment[],
    linkTo: (one: Attachment) => AdbLink,
  ): Promise<Attachment[]> {
    if (attachments.length < 2 || !attachments.some(runsOverNetwork)) return attachments;
    const identifyAll = (some: Attachment[]): Promise<Link[]> =>
      Promise.all(some.map((one) => this.identify(linkTo(one))));
    const wireless = await identifyAll(attachments.filter(runsOverNetwork));
    // On USB the address is the serial, so most cables need no question.
    const mayBeDuplicated = (cable: Attachment): boolean =>
      hasTcpAddress(cable) || wireless.some(({ serial }) => serial === cable.address);
    const cables = await identifyAll(
      attachments.filter((one) => !runsOverNetwork(one) && mayBeDuplicated(one)),
    );
    this.known = [...cables, ...wireless];

    const inOrderOfPreference = [
      ...cables,
      ...wireless.filter(({ attachment }) => !stateProblem(attachment.state)),
      ...wireless.filter(({ attachment }) => stateProblem(attachment.state)),
    ];
    const preferredFor = new Map(
      wireless.map((link) => [
        link.attachment,
        inOrderOfPreference.find((other) => isSameTablet(link, other))?.attachment,
      ]),
    );
    return attachments
      .filter((one) => (preferredFor.get(one) ?? one) === one)
      .map((kept) => ({
        ...kept,
        otherAddresses: attachments
          .filter((one) => one !== kept && preferredFor.get(one) === kept)
          .map(({ address }) => address),
      }));
  }

  private async identify(link: AdbLink): Promise<Link> {
    const { attachment } = link;
    const { address, state } = attachment;
    const earlier = this.known.filter((one) => one.attachment.address === address);
    const answered = earlier.find(
      (one) => one.bootId && pluggingKey(one.attachment) === pluggingKey(attachment),
    );
    if (answered) return { ...answered, attachment };
    const answer = stateProblem(state)
      ? undefined
      : await link
          .shell(IDENTITY_SCRIPT, { kind: 'identify', timeoutMs: this.timeoutMs })
          .catch(() => undefined);
    const text = answer?.output.toString() ?? '';
    // A write restarts Wi-Fi, which leaves the wireless link listed as offline.
    const assumedSerial = earlier[0]?.serial ?? MDNS_NAME.exec(address)?.[1] ?? address;
    return {
      attachment,
      serial: /^serial=(.*)/m.exec(text)?.[1] ?? assumedSerial,
      bootId: /^boot=([\da-f-]{36})$/m.exec(text)?.[1],
    };
  }
}

function isSameTablet(one: Identity, other: Identity): boolean {
  if (one.serial !== other.serial) return false;
  // A link that is offline or unauthorized gives no boot id, so its serial has to do.
  return !one.bootId || !other.bootId || one.bootId === other.bootId;
}
