import { posix } from 'node:path';
import { wrongFormat } from '../problems.js';
import type { Archive } from './archive.js';
import { CellText } from './cell-text.js';
import { builtInFormat, type NumberFormat, readFormat } from './number-cell.js';

export interface Workbook {
  /** The visible ones, in the order of their tabs. */
  sheets: { name: string; path: string }[];
  strings: string[];
  /** By a cell's style number. */
  formats: NumberFormat[];
  countsFrom1904: boolean;
}

interface Relation {
  kind: string;
  path: string;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = pathOf(await readRelations(archive, ''), 'officeDocument') ?? 'xl/workbook.xml';
  if (!main.endsWith('workbook.xml') || !archive.has(main)) {
    const kind = archive.has('content.xml')
      ? 'an OpenDocument file (.ods)'
      : 'a zip archive, but not an .xlsx workbook';
    throw wrongFormat(`The file is ${kind}. Save the list as .xlsx or CSV UTF-8.`);
  }
  const relations = await readRelations(archive, main);
  const workbook: Workbook = {
    sheets: [],
    strings: await readStrings(archive, pathOf(relations, 'sharedStrings')),
    formats: await readFormats(archive, pathOf(relations, 'styles')),
    countsFrom1904: false,
  };
  await archive.visit(main, {
    open(element, attributes) {
      const { name = '', state = 'visible', date1904 } = attributes;
      if (element === 'workbookPr' && date1904) workbook.countsFrom1904 = /1|true/.test(date1904);
      if (element !== 'sheet' || state !== 'visible') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const relation = relations.get(id ?? '');
      if (relation?.kind === 'worksheet') workbook.sheets.push({ name, path: relation.path });
    },
  });
  return workbook;
}

function pathOf(relations: Map<string, Relation>, kind: string): string | undefined {
  return [...relations.values()].find((relation) => relation.kind === kind)?.path;
}

async function readRelations(archive: Archive, part: string): Promise<Map<string, Relation>> {
  const { dir, base } = posix.parse(part);
  const list = posix.join(dir, '_rels', `${base}.rels`);
  const relations = new Map<string, Relation>();
  if (!archive.has(list)) return relations;
  await archive.visit(list, {
    open(_, { Id, Type, Target }) {
      if (!Id || !Type || !Target) return;
      const path = Target.startsWith('/') ? Target.slice(1) : posix.join(dir, Target);
      relations.set(Id, { kind: posix.basename(Type), path });
    },
  });
  return relations;
}

async function readStrings(archive: Archive, path: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  if (!path || !archive.has(path)) return strings;
  const content = new CellText();
  await archive.visit(path, {
    open: (name) => content.open(name),
    text: (text) => content.text(text),
    close(name) {
      content.close(name);
      if (name === 'si') strings.push(content.take() ?? '');
    },
  });
  return strings;
}

async function readFormats(archive: Archive, path: string | undefined): Promise<NumberFormat[]> {
  const formats: NumberFormat[] = [];
  if (!path) return formats;
  const custom = new Map<string, NumberFormat>();
  let inCellStyles = false;
  await archive.visit(path, {
    open(name, { numFmtId = '0', formatCode = '' }) {
      if (name === 'numFmt') custom.set(numFmtId, readFormat(formatCode));
      if (name === 'cellXfs') inCellStyles = true;
      if (name === 'xf' && inCellStyles) {
        formats.push(custom.get(numFmtId) ?? builtInFormat(Number(numFmtId)));
      }
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return formats;
}
