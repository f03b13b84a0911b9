import { once } from 'node:events';
import { release } from 'node:os';
import { runAdb } from '../../adb/local-server.js';
import { type StationScan, toStationView } from '../../adb/stations.service.js';
import { systemCode, toFailure } from '../../common/errors.js';
import { packageVersion } from '../../common/package.js';
import type { Settings } from '../../common/settings.js';
import { driverName } from '../../database/sqlite/driver.js';
import type { Examination } from '../doctor.js';
import { allowList, indented } from './lines.js';

const storagePart = allowList('database key history');

export async function describeComputer(
  settings: Settings,
  { storage, scans }: Examination,
): Promise<string[]> {
  const isPostgres = /^postgres/.test(settings.databaseUrl ?? '');
  const checks = storage.map(
    ({ subject, status, code }) => `${storagePart(subject)} ${code ?? status}`,
  );
  return indented('Computer', [
    `Time: ${new Date().toISOString()}`,
    `wifleet: ${packageVersion()}`,
    `Node: ${process.versions.node}`,
    `System: ${process.platform} ${/^[\d.]*/.exec(release())?.[0] ?? ''} ${process.arch}`,
    `adb: ${await adbVersion(settings)}`,
    `Storage (${isPostgres ? 'PostgreSQL' : driverName()}): ${checks.join(', ')}`,
    `Deadline of a command: ${settings.deadlines.command} ms`,
    ...(await Promise.all(scans.map(describeStation))),
  ]);
}

/** Only the numbers: the last line of `adb version` is the path to it. */
async function adbVersion({ adbProgram, deadlines }: Settings): Promise<string> {
  let adb: ReturnType<typeof runAdb> | undefined;
  try {
    let stdout = '';
    adb = runAdb(adbProgram, ['version'], 'stdout');
    adb.stdout?.on('data', (chunk: Buffer) => (stdout += chunk.toString()));
    await once(adb, 'close', { signal: AbortSignal.timeout(deadlines.list) });
    const numbers = [...stdout.matchAll(/^(?:Android Debug Bridge v|V)ersion ([\d.]+)/gm)];
    return numbers.map(([, number]) => number).join(', ') || 'no known version';
  } catch (error) {
    adb?.kill();
    return `could not be run (${systemCode(error) ?? 'it failed'})`;
  }
}

async function describeStation(scan: StationScan, position: number): Promise<string> {
  const { tablets, error, warning } = toStationView(scan);
  const state =
    error?.code ??
    (await scan.station.version().then(
      (version) => `protocol ${version}, ${tablets} listed`,
      (thrown: unknown) => toFailure(thrown).code,
    ));
  return `Station ${position + 1}: ${state}${warning ? ', not on loopback' : ''}`;
}
