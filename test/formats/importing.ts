import { strToU8, zipSync } from 'fflate';
import { readSource } from '../../src/formats/read-source.js';
import type { ReadOptions } from '../../src/formats/source.js';
import { withCure } from '../../src/cli/print/cures.js';
import { planImport, type PlanOptions } from '../../src/networks/import/plan.js';
import type { Network } from '../../src/wifi/network.js';
import { ssidLabel, toSsid } from '../../src/wifi/ssid.js';

export function network(name: string, fields: Partial<Network> = {}): Network {
  const defaults = { hidden: false, priority: 0, eap: null, groups: [], note: '' };
  return {
    ssid: toSsid(name),
    security: 'wpa2',
    password: 'stored-secret',
    ...defaults,
    ...fields,
  };
}

/** Plans an import over `stored`. `after` is the catalogue once the plan is carried out. */
export async function importing(
  file: string | Buffer,
  { stored = [], ...options }: ReadOptions & PlanOptions & { stored?: Network[] } = {},
) {
  const catalogue = new Map(stored.map((entry) => [entry.ssid, entry]));
  const plan = await planImport(await readSource(Buffer.from(file), options), catalogue, options);
  for (const ssid of plan.remove) catalogue.delete(ssid);
  for (const entry of plan.put) catalogue.set(entry.ssid, entry);
  const after = [...catalogue.values()];
  return {
    ...plan,
    after,
    names: after.map(({ ssid }) => ssidLabel(ssid)),
    errors: plan.report.errors.map(withCure).join('\n'),
    warnings: plan.report.warnings.map(withCure).join('\n'),
  };
}

export function textCell(text: string): string {
  return `<c t="inlineStr"><is><t>${text}</t></is></c>`;
}

/** A workbook with a header of `titles` over `rows`. Style 1 has the number format given. */
export function workbook(
  rows: string,
  { format = 'General', strings = '', after = '', titles = ['ssid', 'password', 'note'] } = {},
): Buffer {
  const relations = ['worksheet', 'styles', 'sharedStrings'].map(
    (kind) => `<Relationship Id="${kind}" Type="relationships/${kind}" Target="${kind}.xml"/>`,
  );
  const header = `<row>${titles.map(textCell).join('')}</row>`;
  const parts = {
    'xl/workbook.xml':
      '<workbook><sheets><sheet name="List" r:id="worksheet"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels': `<Relationships>${relations.join('')}</Relationships>`,
    'xl/worksheet.xml': `<worksheet><sheetData>${header}${rows}</sheetData>${after}</worksheet>`,
    'xl/styles.xml': `<styleSheet><numFmt numFmtId="164" formatCode='${format}'/><cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
  };
  const files = Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)] as const);
  return Buffer.from(zipSync(Object.fromEntries(files), { level: 1 }));
}
