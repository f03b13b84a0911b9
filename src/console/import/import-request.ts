import { send, url } from '../api/client';
import type { ImportReport } from '../api/types';
import { type ColumnChoices, columnQuery } from './column-choices';

/** Files are read once, so that what is imported is what was previewed. */
export type Source = { name: string } & ({ files: File[] } | { device: string });

/** For EAP networks whose profile lacks it. Empty text is not sent. */
export interface Supplement {
  identity: string;
  password: string;
  caCert: string;
  domain: string;
}

export interface ImportChoices extends ColumnChoices {
  encoding: string;
  supplement: Supplement;
  group: string;
  replace: boolean;
  keepEdits: boolean;
  skipInvalid: boolean;
}

export function requestImport(
  source: Source,
  {
    map,
    headerRow,
    encoding,
    supplement,
    group,
    ...flags
  }: ImportChoices & { dryRun?: boolean; previewId?: string },
): Promise<ImportReport> {
  const options = { ...flags, group: group.trim() || undefined };
  const fields = Object.entries<string>({ ...supplement }).filter(([, value]) => value);
  if ('device' in source) {
    const body = { device: source.device, ...options, ...Object.fromEntries(fields) };
    return send('POST', '/api/imports/from-device', body);
  }
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  for (const file of source.files) form.append('file', file);
  return send(
    'POST',
    url('/api/imports', {
      ...options,
      encoding,
      name: source.name,
      ...columnQuery({ map, headerRow }),
    }),
    form,
  );
}
