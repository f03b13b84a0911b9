import type { Doubt } from '../table.js';

export interface ShownCell {
  text: string;
  doubt?: Doubt;
}

/** A `mask` such as 0000-0000 is the only kind whose display is the same in every country. */
export type NumberFormat = { kind: 'general' | 'date' | 'other' } | { kind: 'mask'; mask: string };

const RETYPE = 'Format the column as Text and type it again.';
const DAY_MS = 86_400_000;
const LONGEST_FORMAT = 255;
const LAST_DAY = 2_958_465;
/** A spreadsheet keeps 15 digits, and in the General format shows 11. */
const KEPT_DIGITS = 15;
const GENERAL_DIGITS = 11;

export function storedAs(kind: string): Doubt {
  const text = `the spreadsheet stored it as ${kind}, so what was typed may be lost. ${RETYPE}`;
  return { level: 'altered', text };
}

const DATE = storedAs('a date or time');
const INEXACT = storedAs('a number that is rounded or formatted');
const TOO_LONG = storedAs('a long number, which it rounds or shows in scientific notation');
const PLAIN: Doubt = {
  level: 'suspect',
  text: 'it is a number cell, read as displayed. If it began with 0, format the column as Text and type it again.',
};

/** The formats that ECMA-376 numbers, and that a workbook therefore does not spell out. */
export function builtInFormat(id: number): NumberFormat {
  if (id === 0 || id === 49) return { kind: 'general' };
  if (id === 1) return { kind: 'mask', mask: '0' };
  const isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 58);
  return { kind: isDate && id !== 48 ? 'date' : 'other' };
}

export function readFormat(code: string): NumberFormat {
  if (code.length > LONGEST_FORMAT) return { kind: 'other' };
  if (/^(?:general|@|)$/i.test(code)) return { kind: 'general' };
  const mask = code.replace(/\\([- ])|"([- ]+)"/g, '$1$2');
  if (/^0(?:[- ]*0)*$/.test(mask)) return { kind: 'mask', mask };
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|\\./g, '');
  return { kind: /[dmyhs]/i.test(symbols) ? 'date' : 'other' };
}

export function showNumber(stored: string, format: NumberFormat, from1904: boolean): ShownCell {
  const value = Number(stored);
  if (format.kind === 'date' && value >= 0 && value <= LAST_DAY) {
    const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    const time = new Date(epoch + Math.round(value * DAY_MS)).toISOString();
    return {
      text: time.slice(0, Number.isInteger(value) ? 10 : 16).replace('T', ' '),
      doubt: DATE,
    };
  }
  const text = String(Number(value.toPrecision(KEPT_DIGITS)));
  if (value >= 10 ** (format.kind === 'mask' ? KEPT_DIGITS : GENERAL_DIGITS)) {
    return { text, doubt: TOO_LONG };
  }
  if (!Number.isInteger(value) || value < 0) return { text, doubt: INEXACT };
  if (format.kind !== 'mask') return { text, doubt: format.kind === 'general' ? PLAIN : INEXACT };
  return format.mask === '0' ? { text, doubt: PLAIN } : { text: fillMask(format.mask, text) };
}

function fillMask(mask: string, number: string): string {
  const places = mask.replace(/[^0]/g, '').length;
  const digits = number.padStart(places, '0');
  let next = digits.length - places;
  return digits.slice(0, next) + mask.replace(/0/g, () => digits.charAt(next++));
}
