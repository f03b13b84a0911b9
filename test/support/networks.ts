import { stringify } from 'csv-stringify/sync';

export function flats(count: number) {
  return Array.from({ length: count }, (_, n) => ({
    ssid: `Flat ${n + 1}`,
    password: `door-secret-${n + 1}`,
  }));
}

export function toCsv(rows: Record<string, string>[]) {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  return Buffer.from(stringify(rows, { header: true, columns }));
}

export function namesOn(tablet: { loaded: { name: string }[] }) {
  return tablet.loaded.map(({ name }) => name).sort();
}

export const THREE_FLATS_AND_HOME = ['Flat 1', 'Flat 2', 'Flat 3', 'Home'];

export const STAFF = {
  ssid: 'Staff',
  security: 'eap',
  password: 'eap-secret',
  identity: 'staff',
  domain: 'example.edu',
};
