// xmldom keeps neither offsets nor the spelling of what it reads, and a DOM of a whole store takes
// hundreds of megabytes. So the store is cut at element boundaries, xmldom reads one piece at a
// time, and edits splice the original text.
import { unparseable } from './errors.js';

const MAX_DEPTH = 64;
/** 20 MB of real entries have about 700,000 tags. */
const MAX_TAGS = 1_000_000;
const TAG =
  /<[^\s<>/!?"'=]+(?:\s+[^\s<>/"'=]+\s*=\s*(?:"[^"<]*"|'[^'<]*')){0,32}\s*\/?>|<\/[^<>]+>/y;
const NOT_AN_ELEMENT = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>/y;
const TAG_NAME = /[^\s/>]+/y;

/** Where an element lies in the text. For `<empty />`, all but `start` are its end. */
export interface Outline {
  start: number;
  contentStart: number;
  contentEnd: number;
  end: number;
  children: Outline[];
}

export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** The root element, with `levels` levels of descendants. */
export function outline(text: string, levels: number): Outline {
  const roots: Outline[] = [];
  const open: Outline[] = [];
  let depth = 0;
  let count = 0;
  for (let start = text.indexOf('<'), end; start >= 0; start = text.indexOf('<', end)) {
    if (++count > MAX_TAGS) throw unparseable('it has far too many tags');
    const kind = text[start + 1];
    const isElement = kind !== '!' && kind !== '?';
    end = markupEnd(text, start, isElement ? TAG : NOT_AN_ELEMENT);
    if (kind === '/') {
      if (--depth < 0) throw unparseable('it closes an element that is not open');
      const element = depth <= levels && open.pop();
      if (element) Object.assign(element, { contentEnd: start, end });
    } else if (isElement) {
      const hasContent = text[end - 2] !== '/';
      if (depth <= levels) {
        const element = { start, contentStart: end, contentEnd: end, end, children: [] };
        (open.at(-1)?.children ?? roots).push(element);
        if (hasContent) open.push(element);
      }
      if (hasContent && ++depth > MAX_DEPTH) throw unparseable('it is nested too deeply');
    }
  }
  if (depth > 0) throw unparseable('it is cut short');
  if (!roots[0]) throw unparseable('it is empty or not XML');
  return roots[0];
}

/** A value goes by its `name` attribute, and a section by its tag. */
export function nameOf(text: string, element: Outline): string {
  const openingTag = text.slice(element.start, element.contentStart);
  return /\sname\s*=\s*["']([^"']*)/.exec(openingTag)?.[1] ?? tagName(text, element);
}

function tagName(text: string, element: Outline): string {
  TAG_NAME.lastIndex = element.start + 1;
  return TAG_NAME.exec(text)?.[0] ?? '';
}

/** Replaces an element. An empty replacement also takes the line break that follows it. */
export function replacing(text: string, { start, end }: Outline, replacement: string): Splice {
  return { start, end: !replacement && text[end] === '\n' ? end + 1 : end, text: replacement };
}

export function appending(text: string, parent: Outline, elements: string[]): Splice {
  const lines = elements.map((element) => `${element}\n`).join('');
  const { contentEnd, end } = parent;
  if (contentEnd < end || !lines) return { start: contentEnd, end: contentEnd, text: lines };
  return { start: end - '/>'.length, end, text: `>\n${lines}</${tagName(text, parent)}>` };
}

/** `splices` are in order and do not overlap. */
export function applySplices(text: string, splices: Splice[]): string {
  let result = '';
  let copied = 0;
  for (const splice of splices) {
    result += text.slice(copied, splice.start) + splice.text;
    copied = splice.end;
  }
  return result + text.slice(copied);
}

function markupEnd(text: string, start: number, pattern: RegExp): number {
  pattern.lastIndex = start;
  if (pattern.test(text)) return pattern.lastIndex;
  if (text.startsWith('<!DOCTYPE', start)) {
    throw unparseable('it has a DOCTYPE, which Android never writes');
  }
  throw unparseable('it has a tag that is malformed or cut short');
}
