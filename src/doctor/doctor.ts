import { type Attachment, runsOverNetwork } from '../adb/attachment.js';
import { type StationScan, StationsService, toStationView } from '../adb/stations.service.js';
import { isPlaceholderSerial } from '../android/build-info.js';
import { takeSnapshot } from '../android/snapshot.js';
import { type ErrorCode, toFailure } from '../common/errors.js';
import { LOCAL_STATION, type Settings } from '../common/settings.js';
import { plural } from '../common/text.js';
import { openDatabase } from '../database/open.js';
import { serialNotUnique } from '../devices/identity.service.js';
import { reach } from '../devices/reach.js';
import { androidNotRunning } from '../drift/drift.service.js';
import { refuseUnsafeWrite } from '../provisioning/refusals.js';
import { permissionFindings, radioFindings } from '../drift/state-findings.js';

export interface Check {
  subject: string;
  status: 'ok' | 'note' | 'warning' | 'failed';
  code?: ErrorCode;
  message: string;
}

const USB_ADVICE =
  'If some tablets are not listed, the USB controller is full: use powered hubs of about 7 tablets, one hub to a controller. A host with four controllers serves about 28; add a station for more.';

/** Builds its parts by hand, because it has to work when the application cannot start. */
export async function diagnose(settings: Settings): Promise<Check[]> {
  const stations = new StationsService(settings);
  const [storage, scans] = await Promise.all([checkStorage(settings), stations.scan()]);
  const tablets = await Promise.all(
    scans.flatMap(({ station, attachments }) =>
      attachments.map((attachment) =>
        station.whenFree(undefined, () => checkTablet({ station, attachment }, settings)),
      ),
    ),
  );
  const usb: Check =
    tablets.length === 0
      ? {
          subject: 'tablets',
          status: 'warning',
          message: 'None is attached. Plug one in, with USB debugging on.',
        }
      : { subject: 'USB', status: 'note', message: USB_ADVICE };
  return [
    ...storage,
    ...scans.flatMap((scan) => checkStation(scan, scans.length)),
    ...tablets,
    usb,
  ];
}

async function checkStorage(settings: Settings): Promise<Check[]> {
  try {
    const { database, vault } = await openDatabase(settings);
    const { network, tablet } = database.client;
    const [networks, interrupted] = await Promise.all([
      network.count(),
      tablet.findMany({ where: { unfinished: { not: null } }, select: { serial: true } }),
    ]).finally(() => database.close());
    return [
      {
        subject: 'database',
        status: 'ok',
        message: `${database.location}, with ${plural(networks, 'network')}`,
      },
      {
        subject: 'key',
        status: 'ok',
        message: `${vault.keySource} opens it. Keep a copy somewhere safe.`,
      },
      ...interrupted.map(({ serial }): Check => ({
        subject: `tablet ${serial}`,
        status: 'warning',
        code: 'INTERRUPTED',
        message:
          'A run on it is not finished, so its Wi-Fi or Android may be stopped. If none is going on, "wifleet provision" finishes it.',
      })),
    ];
  } catch (error) {
    const failure = toFailure(error);
    return [
      {
        subject: failure.code.startsWith('KEY_') ? 'key' : 'database',
        status: 'failed',
        ...failure,
      },
    ];
  }
}

function checkStation(scan: StationScan, stationCount: number): Check[] {
  const { name, address, tablets, error, warning } = toStationView(scan);
  const subject = `adb, station ${name}`;
  const isOptional = name === LOCAL_STATION && stationCount > 1;
  const health: Check = error
    ? { subject, status: isOptional ? 'warning' : 'failed', ...error }
    : { subject, status: 'ok', message: `${address} lists ${plural(tablets, 'device')}` };
  return warning ? [health, { subject, status: 'warning', message: warning }] : [health];
}

async function checkTablet(
  { station, attachment }: { station: StationScan['station']; attachment: Attachment },
  { deadlines }: Settings,
): Promise<Check> {
  const subject = `tablet ${attachment.sharesAddress || runsOverNetwork(attachment) ? attachment.place : attachment.address}`;
  try {
    const tablet = await reach({ label: subject, station, attachment }, deadlines);
    const { build, hardwareId } = tablet.probe;
    if (!hardwareId && (attachment.sharesAddress || isPlaceholderSerial(build.serial)))
      throw serialNotUnique(build.serial);
    const snapshot = await takeSnapshot(tablet, { radio: true, space: true });
    const { networks } = await tablet.parse(snapshot.bytes);
    refuseUnsafeWrite(tablet, snapshot);
    if (!snapshot.radio && !tablet.inRecovery) throw androidNotRunning();

    const facts = [
      `${build.model}, Android ${build.release}${tablet.inRecovery ? ' (in recovery)' : ''}`,
      `root by ${tablet.root}`,
      `${plural(networks.length, 'network')} in ${tablet.store.fileName}`,
      ...radioFindings(snapshot).map(({ found }) => found),
    ].join(', ');
    const [wrong] = permissionFindings(tablet.store, snapshot.file);
    if (!wrong) return { subject, status: 'ok', message: facts };
    const message = `${facts}. The file is ${wrong.found}, not ${wrong.wanted}: "wifleet provision" repairs that.`;
    return { subject, status: 'warning', message };
  } catch (error) {
    return { subject, status: 'failed', ...toFailure(error) };
  }
}
