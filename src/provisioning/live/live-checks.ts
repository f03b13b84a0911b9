import type { Snapshot } from '../../android/read/snapshot.js';
import type { AndroidTablet } from '../../android/tablet.js';
import { ssidLabel } from '../../wifi/ssid.js';
import { meaningOf } from '../checks.js';
import type { PlannedChange } from './live-changes.js';

/** What the diff cannot see: an old entry that is still there, or a MAC address that became random. */
export async function whatWasNotKept(
  tablet: AndroidTablet,
  changes: readonly PlannedChange[],
  before: Snapshot,
  snapshot: Snapshot,
): Promise<string | undefined> {
  const forgotten = new Set(
    changes.flatMap(({ forgetFirst = [], forgetAfter = [] }) => [...forgetFirst, ...forgetAfter]),
  );
  const stayed = before.dump?.networks.find(
    ({ id, ssid }) => forgotten.has(id) && snapshot.dump?.named(ssid).some((now) => now.id === id),
  );
  if (stayed) return `Android did not forget "${ssidLabel(stayed.ssid)}"`;

  const entries = tablet.root ? await tablet.networksIn(snapshot) : (snapshot.dump?.networks ?? []);
  const random = changes.find(
    ({ network, wantsDeviceMac }) =>
      wantsDeviceMac &&
      entries.some(
        ({ ssid, security, macRandomizationSetting }) =>
          ssid === network?.ssid && security === network.security && macRandomizationSetting,
      ),
  );
  return random?.network && `"${ssidLabel(random.network.ssid)}" got a random MAC address`;
}

/** Neither the store nor Android's list shows any of the changes. */
export async function isUntouched(
  tablet: AndroidTablet,
  before: Snapshot,
  after: Snapshot,
): Promise<boolean> {
  const describe = async (snapshot: Snapshot): Promise<string> => {
    const stored = (await tablet.networksIn(snapshot)).map(
      (entry) => meaningOf(entry) + JSON.stringify(entry.options),
    );
    const listed = snapshot.dump?.networks.map(({ id, hidden }) => `${id} ${hidden}`) ?? [];
    return [...stored, ...listed].sort().join();
  };
  return after.loaded !== null && (await describe(before)) === (await describe(after));
}
