import { Injectable } from '@nestjs/common';
import type { Failure } from '../common/errors.js';
import { TabletsService } from '../tablets/tablets.service.js';
import { TabletsRepository } from '../tablets/tablets.repository.js';
import type { RunView } from '../runs/run.types.js';
import type { Finding } from '../wifi/finding.js';

interface ReportedTablet {
  serial: string;
  name: string | null;
  model: string;
  release: string;
  status: string;
  checkedAt: string | null;
  error?: Failure | null;
  findings: Finding[];
}

const TABLET_COLUMNS = ['serial', 'name', 'model', 'android', 'status', 'checked_at'];
const FINDING_COLUMNS = ['kind', 'drift', 'ssid', 'wanted', 'found'];

/** CSV with a row for each finding or error, and one for a tablet that has neither. No secrets. */
@Injectable()
export class DriftReportService {
  constructor(
    private readonly devices: TabletsService,
    private readonly tablets: TabletsRepository,
  ) {}

  ofRun({ devices, finishedAt }: RunView): Promise<Buffer> {
    return toCsv(devices.map((device) => ({ ...device, checkedAt: finishedAt })));
  }

  async ofFleet(): Promise<Buffer> {
    const tablets: ReportedTablet[] = [];
    for (const device of await this.devices.list()) {
      const findings = await this.tablets.findings(device.id);
      tablets.push({ ...device, serial: device.id, status: device.state, findings });
    }
    return toCsv(tablets);
  }
}

async function toCsv(tablets: ReportedTablet[]): Promise<Buffer> {
  const { reportToCsv } = await import('../spreadsheet/report-csv.js');
  return reportToCsv([...TABLET_COLUMNS, ...FINDING_COLUMNS], tablets.flatMap(toRows));
}

function toRows({
  serial,
  name,
  model,
  release,
  status,
  checkedAt,
  error,
  findings,
}: ReportedTablet): string[][] {
  const details = findings.map(({ kind, drift, ssid = '', wanted, found }) => [
    kind,
    drift ? 'yes' : 'no',
    ssid,
    wanted,
    found,
  ]);
  if (error) details.unshift([error.code, '', '', '', error.message]);
  if (details.length === 0) details.push(FINDING_COLUMNS.map(() => ''));
  return details.map((cells) => [
    serial,
    name ?? '',
    model,
    release,
    status,
    checkedAt ?? '',
    ...cells,
  ]);
}
