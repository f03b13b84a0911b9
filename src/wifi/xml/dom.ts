import { DOMParser, type Element } from '@xmldom/xmldom';
import { unparseable } from './errors.js';

/** Far above any real entry or section, and small enough for its DOM to fit in memory. */
const MAX_PIECE_LENGTH = 500_000;

const parser = new DOMParser({
  locator: false,
  // The default follows XML 1.1, and would turn U+0085 or U+2028 in an SSID into a line feed.
  normalizeLineEndings: (source) => source.replace(/\r\n?/g, '\n'),
  onError: (_level, message) => {
    // Android stores U+FFFD for the bytes of an SSID that are not UTF-8.
    if (!message.startsWith('Unicode replacement character')) throw new Error(message);
  },
});

/**
 * Gives a function that cuts out the values whose names are not listed, where they are plainly well
 * formed, and the `blanks` as spelt. They are most of what Android saves, and xmldom's time goes by the element.
 */
export function trimmerTo(
  names: readonly string[],
  blanks: readonly string[] = [],
): (xml: string) => string {
  const unread = `name="(?!(?:${names.join('|')})")[^"<&]*"`;
  const skipped = new RegExp(
    `<(?:null name="\\w+" /|[a-z-]+ ${unread} (?:value|num)="[\\w-]*" /` +
      blanks.map((element) => `|${element.slice(1, -1)}`).join('') +
      `|(string|byte-array) ${unread}(?: num="\\d+")?>[^<&]*(?:&quot;[^<&]*){0,8}</\\1)>\\n?`,
    'g',
  );
  return (xml) => (xml.includes('<!') ? xml : xml.replace(skipped, ''));
}

export function parseElement(xml: string): Element {
  if (xml.length > MAX_PIECE_LENGTH) throw unparseable('it has a section that is far too large');
  try {
    const root = parser.parseFromString(xml, 'text/xml').documentElement;
    if (root) return root;
  } catch {
    // xmldom's message quotes the file.
  }
  throw unparseable('it is not well-formed XML');
}

export function childElements(parent: Element | undefined): Element[] {
  const elements: Element[] = [];
  for (let node = parent?.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === node.ELEMENT_NODE) elements.push(node as Element);
  }
  return elements;
}

/** The values and sections inside an element. A `<null>` counts as absent. */
export class Section<Name extends string = string> {
  private readonly elements = new Map<string, Element>();

  constructor(parent: Element | undefined) {
    for (const element of childElements(parent)) {
      const name = element.getAttribute('name') ?? element.tagName;
      if (element.tagName !== 'null') this.elements.set(name, element);
    }
  }

  element(name: Name): Element | undefined {
    return this.elements.get(name);
  }

  /** The value as written, or an empty string. */
  text(name: Name): string {
    const element = this.elements.get(name);
    return element?.getAttribute('value') ?? element?.textContent ?? '';
  }

  /** An encrypted secret is a section of its own name, in place of a value. */
  isEncrypted(name: Name): boolean {
    return this.elements.get(name)?.tagName === name;
  }
}
