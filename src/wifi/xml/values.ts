// The value forms of AOSP's XmlUtils, spelt as Android spells them.

/** Elements by name. An empty string stands for one that must not be there. */
export type Elements = Record<string, string>;

const ENTITIES: Record<string, string> = { '"': '&quot;', '&': '&amp;', '<': '&lt;', '>': '&gt;' };
/** Markup, and all below a space, as in FastXmlSerializer. The last two are not XML characters. */
const ESCAPED = /["&<>]|[^ -\ufffd]/g;

export function strings(values: Record<string, string>): Elements {
  return mapValues(values, (name, text) => `<string name="${name}">${escapeText(text)}</string>`);
}

export function scalars(values: Record<string, number | boolean>): Elements {
  return mapValues(values, (name, value) => {
    const type = typeof value === 'number' ? 'int' : 'boolean';
    return `<${type} name="${name}" value="${String(value)}" />`;
  });
}

/** Little-endian, without trailing zero bytes, as Java's BitSet writes them. */
export function bitSets(values: Record<string, number>): Elements {
  return mapValues(values, (name, bits) => {
    const bytes = Buffer.from(bits > 0xff ? [bits & 0xff, bits >> 8] : [bits]);
    return `<byte-array name="${name}" num="${bytes.length}">${bytes.toString('hex')}</byte-array>`;
  });
}

export function stringArray(name: string, values: string[]): Elements {
  const items = values.map((value) => `<item value="${escapeText(value)}" />\n`).join('');
  return {
    [name]: `<string-array name="${name}" num="${values.length}">\n${items}</string-array>`,
  };
}

export function section(name: string, elements: Elements): Elements {
  return { [name]: `<${name}>\n${present(elements).join('\n')}\n</${name}>` };
}

export function absent(...names: string[]): Elements {
  return Object.fromEntries(names.map((name) => [name, '']));
}

export function present(elements: Elements): string[] {
  return Object.values(elements).filter(Boolean);
}

function mapValues<T>(
  values: Record<string, T>,
  write: (name: string, value: T) => string,
): Elements {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, write(name, value)]),
  );
}

function escapeText(text: string): string {
  return text.replace(ESCAPED, (char) => ENTITIES[char] ?? `&#${char.charCodeAt(0)};`);
}
