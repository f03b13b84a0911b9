// A small, strict XML reader and Android's way of writing. It is not the product's library,
// so the two cannot share a mistake.

export interface Element {
  tag: string;
  attributes: Record<string, string>;
  children: Element[];
  text: string;
}

/** XmlPullParserException: the whole file is lost. */
export class BrokenStore extends Error {}

const ENTITIES: Record<string, string> = { quot: '"', amp: '&', lt: '<', gt: '>', apos: "'" };
const TOKEN =
  /<\?.*?\?>|<!--.*?-->|<\/([\w.:-]+)\s*>|<([\w.:-]+)((?:\s+[\w.:-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(\/?)>|([^<]+)/sy;

function decode(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/&(?:(#?\w+);)?/g, (_, name: string = '') => {
    if (/^#(\d+|x[0-9a-fA-F]+)$/.test(name))
      return String.fromCodePoint(Number(`0${name.slice(1)}`));
    const known = ENTITIES[name];
    if (!known) throw new BrokenStore(`unresolved entity &${name}`);
    return known;
  });
}

function encode(text: string): string {
  return text.replace(/["&<>]|[^ -\uffff]/g, (character) => {
    const name = Object.keys(ENTITIES).find((key) => ENTITIES[key] === character);
    return `&${name ?? `#${character.charCodeAt(0)}`};`;
  });
}

export function section(tag: string, children: Element[]): Element {
  return { tag, attributes: {}, children, text: '' };
}

export function parseXml(source: string): Element {
  const document = section('', []);
  const open = [document];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < source.length;) {
    const token = TOKEN.exec(source);
    const parent = open.at(-1);
    if (!token || !parent) throw new BrokenStore('malformed markup');
    const [, closing, tag, attributes = '', selfClosing, text] = token;
    if (text) parent.text += decode(text);
    if (closing && open.pop()?.tag !== closing) throw new BrokenStore(`unexpected </${closing}>`);
    if (!tag) continue;
    const element = section(tag, []);
    for (const [, name = '', , value = ''] of attributes.matchAll(
      /([\w.:-]+)\s*=\s*(["'])(.*?)\2/gs,
    )) {
      element.attributes[name] = decode(value.replace(/[\t\n]/g, ' '));
    }
    parent.children.push(element);
    if (!selfClosing) open.push(element);
  }
  const [root, ...others] = document.children;
  if (!root || others.length > 0 || open.length > 1 || document.text.trim()) {
    throw new BrokenStore('not one whole document');
  }
  return root;
}

export function renderXml({ tag, attributes, children, text }: Element): string {
  const pairs = Object.entries(attributes).map(([name, value]) => ` ${name}="${encode(value)}"`);
  const start = `<${tag}${pairs.join('')}`;
  if (children.length > 0) return `${start}>\n${children.map(renderXml).join('')}</${tag}>\n`;
  const holdsText = tag === 'string' || tag === 'byte-array';
  return holdsText ? `${start}>${encode(text)}</${tag}>\n` : `${start} />\n`;
}

/** One of XmlUtils' typed values. */
export function value(tag: string, name: string, content?: string): Element {
  const element = section(content === undefined ? 'null' : tag, []);
  element.attributes.name = name;
  if (content === undefined) return element;
  if (tag === 'byte-array') element.attributes.num = String(content.length / 2);
  if (tag === 'string' || tag === 'byte-array') element.text = content;
  else element.attributes[tag === 'long-array' ? 'num' : 'value'] = content;
  return element;
}

export function stringArray(name: string, items: string[]): Element {
  const children = items.map((item) => ({ ...section('item', []), attributes: { value: item } }));
  return { ...section('string-array', children), attributes: { name, num: String(items.length) } };
}

/** The value or section of that name. */
export function find(parent: Element | undefined, name: string): Element | undefined {
  return parent?.children.findLast((child) => (child.attributes.name ?? child.tag) === name);
}

export function contentOf(parent: Element | undefined, name: string): string | undefined {
  const element = find(parent, name);
  return !element || element.tag === 'null'
    ? undefined
    : (element.attributes.value ?? element.text);
}

export function put(parent: Element, element: Element): void {
  const old = find(parent, element.attributes.name ?? element.tag);
  if (old) parent.children[parent.children.indexOf(old)] = element;
  else parent.children.push(element);
}
