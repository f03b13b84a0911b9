import { send, url } from '../api/client';
import type { ColumnMap, ImportReport } from '../api/types';

/** A file is read once, so that what is imported is what was previewed. */
export type Source = { name: string } & ({ bytes: ArrayBuffer } | { device: string });

export interface ImportChoices {
  map: ColumnMap;
  group: string;
  replace: boolean;
  skipInvalid: boolean;
}

export function requestImport(
  source: Source,
  { map, group, ...flags }: ImportChoices & { dryRun?: boolean },
): Promise<ImportReport> {
  const options = { ...flags, group: group.trim() || undefined };
  if ('device' in source)
    return send('POST', '/api/imports/from-device', { device: source.device, ...options });
  const pairs = Object.entries(map).map((pair) => pair.join('='));
  return send(
    'POST',
    url('/api/imports', { ...options, name: source.name, map: pairs }),
    source.bytes,
  );
}
