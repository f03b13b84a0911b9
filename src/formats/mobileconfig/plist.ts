import { paced, type Stepwise } from '../../common/pacing.js';
import { Budget } from '../../spreadsheet/budget.js';
import { wrongFormat } from '../../spreadsheet/problems.js';
import type { Dictionary, Value } from '../syntax/value.js';
import { first, parseXml, type XmlElement } from '../syntax/xml-tree.js';
import { readingBinaryPlist } from './binary-plist.js';

/** Apple's property list, in its XML or its binary form. */
export async function parsePlist(bytes: Buffer, budget: Budget): Promise<Value> {
  if (bytes.toString('latin1', 0, 6) === 'bplist') return paced(readingBinaryPlist(bytes, budget));
  const [top] = first(await parseXml(bytes, budget), 'plist')?.children ?? [];
  if (!top) throw wrongFormat('The file is not a configuration profile. Export it again.');
  return paced(reading(top));
}

function* reading({ name, text, children }: XmlElement): Stepwise<Value> {
  if (name === 'true' || name === 'false') return name === 'true';
  if (name === 'data') return Buffer.from(text, 'base64');
  if (name !== 'dict' && name !== 'array') return name === 'string' ? text : text.trim();
  const values: Value[] = [];
  for (const child of children) {
    values.push(yield* reading(child));
    yield;
  }
  if (name === 'array') return values;
  const dictionary: Dictionary = new Map();
  for (let index = 0; index < children.length; index += 2) {
    const [key, value] = [children[index], children[index + 1]];
    if (key?.name !== 'key' || !value || value.name === 'key') {
      throw wrongFormat(
        'The profile is damaged: a key and its value do not pair. Export it again.',
      );
    }
    dictionary.set(key.text.trim(), values[index + 1] ?? null);
  }
  return dictionary;
}
