import { isUtf8 } from 'node:buffer';
import { describeBytes, tally } from './lines.js';
import { confKey, keyManagement, keySuffix, xmlTag, xmlValue } from './store-words.js';

/** Tags and counts. It only scans, so that it can describe the very store that no parser takes. */
export function storeShape(bytes: Buffer, format: 'conf' | 'xml'): string[] {
  const text = bytes.toString('latin1');
  const size = `${describeBytes(bytes)}, ${isUtf8(bytes) ? 'valid' : 'not'} UTF-8`;
  if (text.startsWith('ABX\0')) return [size, 'Binary XML (ABX)'];
  return [size, ...(format === 'xml' ? xmlShape(text) : confShape(text))];
}

function xmlShape(text: string): string[] {
  const bySection = new Map<string, string[]>();
  const opened: string[] = [];
  const closed: string[] = [];
  let section = '(start)';
  for (const [, closing, tag, attributes = ''] of text.matchAll(/<(\/?)([\w:.-]+)([^<>]*)>/g)) {
    const name = /\bname="([^"]*)"/.exec(attributes)?.[1];
    if (name !== undefined) {
      const values = bySection.get(section) ?? [];
      values.push(`${xmlValue(name)}:${xmlTag(tag)}`);
      bySection.set(section, values);
    } else if (/^[A-Z]/.test(tag ?? '') || xmlTag(tag) !== tag) {
      if (closing || attributes.endsWith('/')) closed.push(xmlTag(tag));
      if (!closing) opened.push((section = xmlTag(tag)));
    }
  }
  const keys = [...text.matchAll(/name="ConfigKey">([^<]*)</g)].map(([, key = '']) =>
    keySuffix(key.split(/&quot;|&#34;|"/).at(-1)),
  );
  const ssids = [...text.matchAll(/name="SSID">(&quot;|&#34;|")?/g)].map(([, quote]) =>
    quote ? 'quoted' : 'bare',
  );
  return [
    `Starts with: ${/^\s*<\?xml/.test(text) ? 'an XML declaration' : 'something else'}`,
    `Version: ${/<int name="Version" value="(\d{1,2})"/.exec(text)?.[1] ?? 'none'}`,
    `Opened: ${tally(opened)}`,
    `Closed: ${tally(closed)}`,
    `ConfigKey endings: ${tally(keys)}`,
    `SSIDs: ${tally(ssids)}`,
    ...Array.from(bySection, ([title, values]) => `After ${title}: ${tally(values)}`),
  ];
}

function confShape(text: string): string[] {
  const lines = text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const kindOf = (line: string): string => {
    if (line === '}') return '}';
    if (line.startsWith('#')) return '(comment)';
    const [, key, quote] = /^([^=]*)=(")?/.exec(line) ?? [];
    return key === undefined ? '(no "=")' : `${confKey(key)}${quote ? ':quoted' : ''}`;
  };
  const managements = lines
    .filter((line) => line.startsWith('key_mgmt='))
    .map((line) => line.slice('key_mgmt='.length).split(' ', 8).map(keyManagement).join('+'));
  return [`Lines: ${tally(lines.map(kindOf))}`, `key_mgmt: ${tally(managements)}`];
}
