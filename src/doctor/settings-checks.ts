// Settings of a tablet that stop nothing today, and will surprise the admin later.
import type { Deadlines } from '../common/deadlines.js';
import { plural } from '../common/text.js';
import { howToStopExpiry } from '../tablets/identity/unauthorized.js';
import { androidHas } from '../wifi/android-versions.js';
import type { Check } from './check.js';
import type { CheckedTablet } from './tablet-check.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const DEFAULT_TRUST_MS = 7 * DAY_MS;

type Advice = Pick<Check, 'subject' | 'message'>;

const DEVICE_OWNER: Advice = {
  subject: 'device management',
  message:
    'An MDM owns the tablet. Its policy can keep saved networks from being joined or changed, and an audit does not show that. Check that it allows your networks and their kind of security.',
};

/** One warning for each cause, which names every tablet that has it. */
export async function checkTabletSettings(
  tablets: readonly CheckedTablet[],
  deadlines: Deadlines,
): Promise<Check[]> {
  const found = await Promise.all(
    tablets.map(async (tablet) => {
      const expiry = await tablet.station.whenFree(undefined, () => checkExpiry(tablet, deadlines));
      const owner = tablet.probe?.build.hasDeviceOwner ? DEVICE_OWNER : undefined;
      const name = tablet.check.name ?? tablet.attachment.address;
      return [expiry, owner].flatMap((advice) => (advice ? { ...advice, name } : []));
    }),
  );
  const all = found.flat();
  const causes = new Map(all.map(({ subject, message }) => [message, subject]));
  return Array.from(causes, ([message, subject]) => {
    const names = all.filter((one) => one.message === message).map(({ name }) => name);
    return { subject, status: 'warning', message: `${message} Tablets: ${names.join(', ')}.` };
  });
}

async function checkExpiry(
  { station, attachment, probe }: CheckedTablet,
  deadlines: Deadlines,
): Promise<Advice | undefined> {
  if (!probe || probe.inRecovery || !androidHas(probe.build.api, 'adbTrustExpires'))
    return undefined;
  const answer = await station
    .link(attachment, new AbortController().signal)
    .shell('settings get global adb_allowed_connection_time', { timeoutMs: deadlines.command })
    .catch(() => undefined);
  const value = answer?.output.toString().trim();
  const trustMs = value === 'null' ? DEFAULT_TRUST_MS : Number(value);
  // 0 means for ever. Anything but a number means that Android did not answer.
  if (!(trustMs > 0)) return undefined;
  const days = Math.ceil(trustMs / DAY_MS);
  return {
    subject: 'USB debugging',
    message: `Android forgets "Always allow" after ${plural(days, 'day')} without a connection, and then somebody has to unlock the tablet and tap Allow again. ${howToStopExpiry(probe.build.api)}`,
  };
}
