import { plural } from '../../common/text.js';
import type { BackupView } from '../../provisioning/backups.repository.js';
import { describeLacks } from '../../tablets/lacking.js';
import { shownAs, type TabletDetail, type TabletView } from '../../tablets/tablet.view.js';
import { withCure } from './cures.js';
import { localTime, print, printTable } from './output.js';
import { printFindings } from './results.js';

const CELLS = {
  id: ({ id }) => id,
  name: ({ name }) => name ?? '',
  model: ({ model }) => model,
  android: ({ release }) => release,
  state: shownAs,
  groups: ({ groups }) => groups.join(', '),
  attached: (view) => (view.attached ? portOf(view) : 'no'),
  checked: ({ checkedAt }) => localTime(checkedAt),
  'wi-fi mac': ({ wifiMac }) => wifiMac ?? '',
  battery: ({ battery }) => (battery === null ? '' : `${battery}%`),
  root: ({ root, withoutRoot }) => (withoutRoot ? 'not used' : (root ?? '')),
  'keeps at most': ({ cap }) => (cap ? plural(cap.limit, 'network') : ''),
  'last seen': ({ attached, seenAt }) => (attached ? 'now' : localTime(seenAt)),
  'last at': (view) => (view.station ? `${view.host ?? ''} ${portOf(view)}`.trim() : ''),
  'out of date since': ({ outOfDate, outOfDateSince }) =>
    outOfDateSince ? localTime(outOfDateSince) : outOfDate ? 'unknown' : '',
  lacks: (view) => describeLacks(view),
  note: ({ note }) => note.replace(/\s+/g, ' '),
} satisfies Record<string, (view: TabletView) => string>;

type Column = keyof typeof CELLS;

export const COLUMN_SETS = {
  usual: [
    'id',
    'name',
    'model',
    'android',
    'state',
    'groups',
    'attached',
    'checked',
    'battery',
    'last seen',
    'lacks',
    'note',
  ],
  inventory: ['id', 'name', 'model', 'android', 'wi-fi mac', 'battery', 'root', 'last seen'],
  bringIn: [
    'id',
    'name',
    'groups',
    'state',
    'out of date since',
    'last seen',
    'last at',
    'lacks',
    'note',
  ],
} satisfies Record<string, Column[]>;

function portOf({ station, usbPath, address }: TabletView): string {
  return `${station} ${usbPath ? `usb:${usbPath}` : address}`;
}

export function printDevices(views: TabletView[], columns: Column[]): void {
  printTable(
    columns,
    views.map((view) => columns.map((column) => CELLS[column](view))),
  );
  for (const view of views) printError(view);
}

function printError({ id, error }: TabletView): void {
  if (error) print(`${id} (${error.code}): ${withCure(error)}`);
}

export function printDetail(device: TabletDetail, backups: BackupView[]): void {
  const facts = Object.entries({
    ...CELLS,
    lacks: (view: TabletView) => describeLacks(view, Infinity),
  })
    .map(([title, cell]) => [title, title === 'last at' && device.attached ? '' : cell(device)])
    .filter(([, value]) => value);
  for (const [title, value] of facts) print(`${`${title}:`.padEnd(19)}${value}`);
  printError(device);
  print();
  const wanted =
    device.lifecycle === 'active'
      ? `It should hold ${plural(device.wantedNetworks, 'network')}`
      : `It is ${device.lifecycle}, and is given no networks`;
  print(`${wanted}. Last findings: ${device.findings.length}`);
  printFindings(device.findings, true);
  if (backups.length === 0) return;
  print();
  printTable(
    ['backup before run', 'kind', 'taken', 'networks'],
    backups.map(({ runId, runKind, takenAt, networkCount }) => [
      runId,
      runKind,
      localTime(takenAt),
      String(networkCount),
    ]),
  );
}
