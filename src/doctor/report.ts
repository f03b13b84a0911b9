import type { Settings } from '../common/settings.js';
import { matchFleet } from '../tablets/identity/fleet-entry.js';
import { type Examination, examine } from './doctor.js';
import { describeComputer } from './report/computer.js';
import { describeFailedRun, readKnownTablets } from './report/failed-runs.js';
import { indented } from './report/lines.js';
import { describeTablet } from './report/tablet.js';

const PREFACE = [
  'wifleet report',
  'It holds no password, key, SSID, serial, MAC address, name or path of a user.',
  'Tablets are numbered in the order in which "wifleet doctor" lists them.',
];

/**
 * A text that can be sent to strangers. An SSID can turn up in any line of a dump or a store, so
 * nothing is copied from them and then cleaned: every line is made of our own words and of counts.
 */
export async function doctorReport(settings: Settings, examined?: Examination): Promise<string> {
  const examination = examined ?? (await examine(settings));
  const [computer, known, attached] = await Promise.all([
    describeComputer(settings, examination),
    readKnownTablets(settings),
    Promise.all(examination.tablets.map((tablet) => describeTablet(tablet, settings))),
  ]);
  const entries = matchFleet(known.records, attached);
  const lastFailure = (serial = ''): string[] => describeFailedRun(known.failedRuns.get(serial));
  const tablets = [
    ...attached.map((tablet) => [
      ...tablet.lines,
      ...lastFailure(entries.find(({ presence }) => presence === tablet)?.record?.serial),
    ]),
    ...entries.flatMap(({ record, presence }) =>
      record && !presence && known.failedRuns.has(record.serial)
        ? [['Not attached', `API level: ${record.api}`, ...lastFailure(record.serial)]]
        : [],
    ),
  ];
  const parts = [
    PREFACE,
    computer,
    ...tablets.map((lines, at) => indented(`Tablet ${at + 1}`, lines)),
  ];
  return `${parts.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
