import type { Settings } from '../common/settings.js';
import { type Examination, examine } from './doctor.js';
import { describeComputer } from './report/computer.js';
import { describeFailedRun } from './report/failed-runs.js';
import { indented } from './report/lines.js';
import { describeTablet } from './report/tablet.js';

const PREFACE = [
  'wifleet report',
  'It holds no password, key, SSID, serial, MAC address, name or path of a user.',
  'The checks of Doctor say which tablet has which number.',
];

/**
 * A text that can be sent to strangers. An SSID can turn up in any line of a dump or a store, so
 * nothing is copied from them and then cleaned: every line is made of our own words and of counts.
 */
export async function doctorReport(settings: Settings, examined?: Examination): Promise<string> {
  const examination = examined ?? (await examine(settings));
  const [computer, attached] = await Promise.all([
    describeComputer(settings, examination),
    Promise.all(
      examination.tablets.map(async (tablet) => [
        ...(await describeTablet(tablet, settings)),
        ...describeFailedRun(tablet.failedRun),
      ]),
    ),
  ]);
  const absent = examination.absent.map(({ record, failedRun }) => [
    'Not attached',
    `API level: ${record.api}`,
    ...describeFailedRun(failedRun),
  ]);
  const tablets = [...attached, ...absent];
  const parts = [
    PREFACE,
    computer,
    ...tablets.map((lines, at) => indented(`Tablet ${at + 1}`, lines)),
  ];
  return `${parts.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
