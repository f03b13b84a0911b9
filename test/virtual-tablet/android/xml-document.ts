// The whole of WifiConfigStore.xml.
import { createHash } from 'node:crypto';
import { readNetwork, type XmlEntry } from './xml-network.js';
import { BrokenEntry, type Build } from './xml-schema.js';
import { encryptedSection } from './xml-secrets.js';
import { BrokenStore, parseXml, renderXml, type Element } from './xml.js';

export interface XmlDocument {
  entries: XmlEntry[];
  otherSections: string;
}

/** The tablets of a rack mostly hold the same list, so they share one parse. */
const recent = new Map<string, XmlEntry[]>();
const RECENT_LIMIT = 24;

function readList(list: Element, build: Build): XmlEntry[] {
  const entries = new Map<string, XmlEntry>();
  for (const element of list.children) {
    if (element.tag !== 'Network') throw new BrokenStore(`${element.tag} in NetworkList`);
    try {
      const entry = readNetwork(element, build);
      entries.set(entry.configKey, entry);
    } catch (error) {
      if (!(error instanceof BrokenEntry)) throw error;
    }
  }
  return [...entries.values()];
}

function readSharedList(source: string, build: Build): XmlEntry[] {
  const key = createHash('sha1').update(JSON.stringify(build)).update(source).digest('hex');
  const entries = recent.get(key) ?? readList(parseXml(source), build);
  recent.delete(key);
  recent.set(key, entries);
  if (recent.size > RECENT_LIMIT) recent.delete(recent.keys().next().value ?? key);
  return entries;
}

function parse(bytes: Buffer, build: Build): XmlDocument {
  const lists: string[] = [];
  const root = parseXml(
    bytes
      .toString()
      .replace(/<!--.*?-->|<NetworkList>.*?<\/NetworkList>/gs, (part) =>
        part.startsWith('<!') ? '' : `<NetworkList shared="${lists.push(part) - 1}" />`,
      ),
  );
  const [first, ...sections] = root.children;
  const isVersion = first?.tag === 'int' && first.attributes.name === 'Version';
  const version = isVersion ? Number(first.attributes.value) : NaN;
  if (root.tag !== 'WifiConfigStoreData' || !(version >= 1 && version <= build.version)) {
    throw new BrokenStore('wrong root or Version');
  }
  if (version === 2 && sections.shift()?.tag !== 'Integrity') throw new BrokenStore('no Integrity');
  const isList = (section: Element) => section.tag === 'NetworkList';
  return {
    entries: sections.filter(isList).flatMap((list) => {
      const source = lists[Number(list.attributes.shared)];
      return source ? readSharedList(source, build) : readList(list, build);
    }),
    otherSections: sections
      .filter((section) => !isList(section))
      .map(renderXml)
      .join(''),
  };
}

/** Null when this build rejects the file. Callers must not change the result. */
export function readDocument(bytes: Buffer, build: Build): XmlDocument | null {
  try {
    return parse(bytes, build);
  } catch (error) {
    if (error instanceof BrokenStore || error instanceof RangeError) return null;
    throw error;
  }
}

export function writeDocument({ entries, otherSections }: XmlDocument, version: number): string {
  return [
    "<?xml version='1.0' encoding='utf-8' standalone='yes' ?>\n<WifiConfigStoreData>\n",
    `<int name="Version" value="${version}" />\n`,
    version === 2 ? renderXml(encryptedSection('Integrity', 'digest of the store')) : '',
    entries.length > 0
      ? `<NetworkList>\n${entries.map((entry) => entry.xml).join('')}</NetworkList>\n`
      : '<NetworkList />\n',
    otherSections,
    '</WifiConfigStoreData>\n',
  ].join('');
}
