import { dumpCommand, parseWifiDump } from '../../android/read/dumpsys.js';
import { CHANGE_PART, changeLines, changesFile } from '../../android/live-writer/changes-file.js';
import type { Applied, LiveWriter } from '../../android/live-writer/live-writer.js';
import type { AddNetworkSupport } from '../../android/read/add-network-support.js';
import { startSection } from '../../android/shell/script.js';
import type { Snapshot } from '../../android/read/snapshot.js';
import type { AndroidTablet } from '../../android/tablet.js';
import type { Ssid } from '../../wifi/ssid.js';
import type { PlannedChange } from './live-changes.js';

/**
 * Without root, a new password shows nowhere. Android may say "Save successful", but from 15 does
 * not wait to. Then the network is saved again with its hidden flag turned over, which does show,
 * and once more as it should be.
 */
export async function confirmSaves(
  tablet: AndroidTablet,
  writer: LiveWriter,
  offer: AddNetworkSupport,
  changes: readonly PlannedChange[],
  applied: Applied,
): Promise<{ snapshot: Snapshot; unconfirmed: Ssid[] }> {
  const said = (position: number): string =>
    applied.parts[CHANGE_PART + String(position)]?.text ?? '';
  const doubtful = changes.filter(
    ({ isUnseen }, position) => isUnseen && !/^Save successful/m.test(said(position)),
  );
  const ssidsOf = (some: PlannedChange[]): Ssid[] =>
    some.flatMap(({ network }) => network?.ssid ?? []);
  if (doubtful.length === 0 || !offer.flags.has('-h')) {
    return { snapshot: applied.snapshot, unconfirmed: ssidsOf(doubtful) };
  }

  const turnedOver = doubtful.map(({ network, add = [] }) => ({
    add: network?.hidden ? add.slice(0, -1) : [...add, '-h'],
  }));
  const look = `${startSection('turned')}; ${dumpCommand(tablet.api, tablet.deadlines.dump)}`;
  await writer.prepare();
  await writer.push(
    changesFile([...changeLines(turnedOver), look, ...changeLines(doubtful)]),
    () => undefined,
  );
  const { snapshot, parts } = await writer.apply(offer, 2 * doubtful.length, () => undefined);

  const meanwhile = parseWifiDump(parts.turned?.text ?? '');
  const showed = ({ network }: PlannedChange): boolean =>
    network !== undefined &&
    meanwhile
      ?.named(network.ssid)
      .some(
        ({ security, hidden }) => security === network.security && hidden !== network.hidden,
      ) === true;
  return { snapshot, unconfirmed: ssidsOf(doubtful.filter((change) => !showed(change))) };
}
