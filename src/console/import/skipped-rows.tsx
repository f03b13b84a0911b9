import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ImportProblem } from '../api/types';
import { downloadCsv } from '../lib/download-csv';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { Paged } from '../ui/pager';
import { Table } from '../ui/table';

interface Problems {
  errors: ImportProblem[];
  warnings: ImportProblem[];
}

const HEADINGS = ['Row', 'Name', 'Why it was skipped'];

/** The rows and entries that an import left out, for whoever keeps the file. */
export function SkippedRows({ report }: { report: Problems }): ReactNode {
  const skipped = [...report.errors, ...report.warnings.filter(({ code }) => code === 'left-out')];
  if (skipped.length === 0) return null;
  return (
    <Card title="Skipped rows" note="They were not imported.">
      <Paged items={skipped}>
        {(page) => (
          <Table label="Rows that were skipped" headings={HEADINGS}>
            {page.map((problem, index) => (
              <tr key={index}>
                {cellsOf(problem).map((cell, column) => (
                  <td key={column} className={column === 1 ? 'ssid' : undefined}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </Table>
        )}
      </Paged>
      <DownloadRows problems={skipped} />
    </Card>
  );
}

export function DownloadRows({ problems }: { problems: ImportProblem[] }): ReactNode {
  return (
    <div className="card-foot row">
      <p className="grow muted">Send this list to whoever keeps the file. It holds no password.</p>
      <Button
        icon={Download}
        onClick={() =>
          downloadCsv('wifleet-skipped-rows.csv', [HEADINGS, ...problems.map(cellsOf)])
        }
      >
        Download these rows
      </Button>
    </div>
  );
}

function cellsOf({ row, name = '', message }: ImportProblem): string[] {
  return [row ? String(row) : '', name, message];
}
