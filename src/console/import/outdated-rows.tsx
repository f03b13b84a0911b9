import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { OutdatedRow } from '../api/types';
import { downloadCsv } from '../lib/download-csv';
import { date, plural } from '../lib/format';
import { FIELD_LABELS } from '../networks/network-words';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { Paged } from '../ui/pager';
import { Table } from '../ui/table';

const HEADINGS = ['Network', 'Row', 'Out of date', 'Edited on', 'Edited by'];

/** The rows that whoever keeps the sheet has yet to correct. */
export function OutdatedRows({ rows }: { rows: OutdatedRow[] }): ReactNode {
  if (rows.length === 0) return null;
  const note = rows[0]?.kept ? 'Your newer edits stay.' : 'They overwrite your newer edits.';
  return (
    <Card title={`${plural(rows.length, 'row')} out of date`} note={note}>
      <Paged items={rows}>
        {(page) => (
          <Table label="Rows that are out of date" headings={HEADINGS}>
            {page.map((row, index) => (
              <tr key={index}>
                {cellsOf(row).map((cell, column) => (
                  <td key={column} className={column === 0 ? 'ssid' : undefined}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </Table>
        )}
      </Paged>
      <div className="card-foot row">
        <p className="grow muted">
          Send this list to whoever keeps the sheet. It holds no password.
        </p>
        <Button
          icon={Download}
          onClick={() => downloadCsv('wifleet-outdated-rows.csv', [HEADINGS, ...rows.map(cellsOf)])}
        >
          Download the list
        </Button>
      </div>
    </Card>
  );
}

function cellsOf({ ssid, file, row, fields, editedAt, editedBy }: OutdatedRow): string[] {
  return [
    ssid,
    file === undefined ? String(row) : `${row} of ${file}`,
    fields.map((field) => FIELD_LABELS[field]).join(', '),
    date(editedAt),
    editedBy,
  ];
}
