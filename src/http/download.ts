import { StreamableFile } from '@nestjs/common';

export function csvDownload(bytes: Buffer, name: string): StreamableFile {
  return new StreamableFile(bytes, {
    type: 'text/csv; charset=utf-8',
    disposition: `attachment; filename="wifleet-${name}.csv"`,
  });
}
