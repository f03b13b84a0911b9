import type { WifleetError } from '../../common/errors.js';
import type { Stepwise } from '../../common/pacing.js';
import { Budget } from '../../spreadsheet/budget.js';
import { wrongFormat } from '../../spreadsheet/problems.js';
import type { Dictionary, Value } from '../syntax/value.js';

const TRAILER_BYTES = 32;
const KIND = { simple: 0, integer: 1, data: 4, ascii: 5, utf16: 6, array: 10, dictionary: 13 };
const [FALSE, TRUE] = [8, 9];
const LONG_COUNT = 15;
const MAX_VALUES_PER_BYTE = 8;

/**
 * The format of CoreFoundation's CFBinaryPList.c. Objects refer to each other by number, so a tiny
 * file can hold a cycle or a billion values. The libraries for it follow such references unbounded.
 */
export function* readingBinaryPlist(bytes: Buffer, budget: Budget): Stepwise<Value> {
  const slice = (start: number, length: number): Buffer => {
    if (start < 0 || start + length > bytes.length) throw damaged();
    return bytes.subarray(start, start + length);
  };
  const number = (start: number, length: number): number => {
    if (length < 1 || length > 16) throw damaged();
    return slice(start, length).reduce((sum, byte) => sum * 256 + byte, 0);
  };
  const trailer = bytes.length - TRAILER_BYTES;
  const [offsetBytes, referenceBytes] = [number(trailer + 6, 1), number(trailer + 7, 1)];
  const [objects = 0, top = 0, table = 0] = [8, 16, 24].map((at) => number(trailer + at, 8));
  let values = 0;
  const content = (start: number, length: number): Buffer => {
    const found = slice(start, length);
    budget.addBytes(length, 'The profile unpacks to');
    return found;
  };

  function* object(index: number, depth: number): Stepwise<Value> {
    if (index >= objects || ++values > MAX_VALUES_PER_BYTE * bytes.length) throw damaged();
    const offset = number(table + index * offsetBytes, offsetBytes);
    const marker = number(offset, 1);
    const [kind, low] = [marker >> 4, marker & 15];
    const isContainer = kind === KIND.array || kind === KIND.dictionary;
    budget.addValue(isContainer ? depth : 0);
    if (kind === KIND.simple) return low === TRUE || low === FALSE ? low === TRUE : null;
    if (kind === KIND.integer) return String(number(offset + 1, 2 ** low));
    const countBytes = low === LONG_COUNT ? 2 ** (number(offset + 1, 1) & 15) : 0;
    const count = countBytes ? number(offset + 2, countBytes) : low;
    const start = offset + (countBytes ? 2 + countBytes : 1);
    if (kind === KIND.data) return content(start, count);
    if (kind === KIND.ascii) return content(start, count).toString('latin1');
    if (kind === KIND.utf16)
      return Buffer.from(content(start, 2 * count))
        .swap16()
        .toString('utf16le');
    if (!isContainer) return null;

    const items: Value[] = [];
    const references = kind === KIND.array ? count : 2 * count;
    for (let place = 0; place < references; place++) {
      items.push(yield* object(number(start + place * referenceBytes, referenceBytes), depth + 1));
      if (place % 64 === 0) yield;
    }
    return kind === KIND.array ? items : paired(items, count);
  }
  return yield* object(top, 1);
}

/** A dictionary lists all its keys, and then all its values. */
function paired(values: Value[], count: number): Dictionary {
  const dictionary: Dictionary = new Map();
  for (const [index, key] of values.slice(0, count).entries()) {
    if (typeof key !== 'string') throw damaged();
    dictionary.set(key, values[count + index] ?? null);
  }
  return dictionary;
}

function damaged(): WifleetError {
  return wrongFormat('The profile is damaged or cut short. Export it again.');
}
