import { Injectable } from '@nestjs/common';
import type { Failure } from '../common/errors.js';
import { describeLacks, inFetchOrder } from '../tablets/lacking.js';
import { shownAs, type TabletView } from '../tablets/tablet.view.js';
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
  /** Absent for a tablet that has no record. */
  view: TabletView | undefined;
}

const TABLET_COLUMNS = ['serial', 'name', 'model', 'android', 'status', 'checked_at'];
const FINDING_COLUMNS = ['kind', 'drift', 'ssid', 'wanted', 'found'];
/** These can be long, so only a tablet's first row has them. */
const SUMMARY_COLUMNS = ['lifecycle', 'note', 'lacks'];
/** Excel cuts a cell off at 32,767 characters. */
const MOST_NAMED = 400;

/** CSV with a row for each finding or error, and one for a tablet that has neither. No secrets. */
@Injectable()
export class DriftReportService {
  constructor(
    private readonly devices: TabletsService,
    private readonly tablets: TabletsRepository,
  ) {}

  async ofRun({ devices, finishedAt }: RunView): Promise<Buffer> {
    const views = new Map((await this.devices.listStored()).map((view) => [view.id, view]));
    return toCsv(
      devices.map((result) => ({
        ...result,
        checkedAt: finishedAt,
        view: views.get(result.serial),
      })),
    );
  }

  /** The tablets that lack the most come first. */
  async ofFleet(): Promise<Buffer> {
    const tablets: ReportedTablet[] = [];
    for (const device of inFetchOrder(await this.devices.list())) {
      const findings = await this.tablets.findings(device.id);
      tablets.push({
        ...device,
        serial: device.id,
        status: shownAs(device),
        findings,
        view: device,
      });
    }
    return toCsv(tablets);
  }
}

async function toCsv(tablets: ReportedTablet[]): Promise<Buffer> {
  const { reportToCsv } = await import('../spreadsheet/report-csv.js');
  return reportToCsv(
    [...TABLET_COLUMNS, ...FINDING_COLUMNS, ...SUMMARY_COLUMNS],
    tablets.flatMap(toRows),
  );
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
  view,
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
  const summary = view ? [view.lifecycle, view.note, describeLacks(view, MOST_NAMED)] : [];
  return details.map((cells, row) => [
    serial,
    name ?? '',
    model,
    release,
    status,
    checkedAt ?? '',
    ...cells,
    ...SUMMARY_COLUMNS.map((_, column) => (row === 0 ? (summary[column] ?? '') : '')),
  ]);
}
