import { SaxesParser } from 'saxes';
import { WifleetError } from '../../common/errors.js';
import { Budget } from '../../spreadsheet/budget.js';
import { pacedChunks } from '../../spreadsheet/chunks.js';
import { MAX_ATTRIBUTES, tooManyAttributes } from '../../spreadsheet/limits.js';
import { wrongFormat } from '../../spreadsheet/problems.js';

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  text: string;
  children: XmlElement[];
}

/**
 * The document, as an element whose one child is the root. The parser reads no DTD, so an entity
 * beyond XML's own five is an error, and is neither expanded nor fetched. A `fragment` may have
 * several roots, each with a declaration of its own.
 */
export async function parseXml(
  file: Buffer,
  budget: Budget,
  { fragment = false } = {},
): Promise<XmlElement> {
  const document: XmlElement = { name: '', text: '', children: [] };
  const open = [document];
  const utf8 = fragment ? withoutDeclarations(file) : file;
  const parser = new SaxesParser({ fragment });
  let attributes = 0;
  const addText = (text: string): void => {
    const element = open.at(-1);
    if (element?.children.length === 0) element.text += text;
  };
  parser.on('attribute', () => {
    if (++attributes > MAX_ATTRIBUTES) throw tooManyAttributes();
    budget.addValue();
  });
  parser.on('opentag', ({ name }) => {
    attributes = 0;
    budget.addValue(open.length);
    const element = { name: name.slice(name.indexOf(':') + 1), text: '', children: [] };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  try {
    const decoder = new TextDecoder('utf-8', { fatal: true });
    // A script's here-document leaves blank lines above the declaration.
    const start = /^\s*/.exec(utf8.toString('utf8', 0, 1024))?.[0] ?? '';
    for await (const chunk of pacedChunks(utf8.subarray(Buffer.byteLength(start)))) {
      parser.write(decoder.decode(chunk, { stream: true }));
    }
    const { line } = parser;
    parser.on('error', () => {
      throw damaged(line);
    });
    parser.close();
  } catch (error) {
    // The library's own message can quote a password.
    throw error instanceof WifleetError ? error : damaged(parser.line);
  }
  return document;
}

function withoutDeclarations(file: Buffer): Buffer {
  return Buffer.from(file.toString('latin1').replace(/<\?xml [^<>]{0,200}\?>/g, ''), 'latin1');
}

function damaged(line: number): WifleetError {
  return wrongFormat(
    `The XML is damaged or cut short, near line ${line}. Export it again. If you edit it, write & as &amp; and < as &lt;.`,
  );
}

/** The elements at the end of a path of names. */
export function all(parent: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, name) =>
      found.flatMap(({ children }) => children.filter((child) => child.name === name)),
    parent ? [parent] : [],
  );
}

export function first(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return all(parent, ...path)[0];
}

/** Those with the name, at any depth, but not those inside them. */
export function descendants(parent: XmlElement | undefined, name: string): XmlElement[] {
  const found: XmlElement[] = [];
  const visit = (element: XmlElement): void => {
    if (element.name === name) found.push(element);
    else element.children.forEach(visit);
  };
  parent?.children.forEach(visit);
  return found;
}

export function wordAt(parent: XmlElement | undefined, ...path: string[]): string | undefined {
  return first(parent, ...path)?.text.trim();
}

/** Spaces count in a name or a password, unless they are a formatter's, around a line break. */
export function exactAt(parent: XmlElement | undefined, ...path: string[]): string | undefined {
  const text = first(parent, ...path)?.text;
  return text?.includes('\n') ? text.trim() : text;
}
