import { isUtf8 } from 'node:buffer';
import type { Element } from '@xmldom/xmldom';
import { WifleetError } from '../../common/errors.js';
import type { Stepwise } from '../../common/pacing.js';
import { androidHas, CONF_API } from '../android-versions.js';
import { ssidLabel } from '../ssid.js';
import type { StoreDocument } from '../store-document.js';
import { MAX_STORED_NETWORKS } from '../support.js';
import { fitsForm, prevailingForm } from './config-key.js';
import { childElements, parseElement, trimmerTo } from './dom.js';
import { editStore, type Store } from './edit-store.js';
import { binaryStore, unknownVersion, unparseable } from './errors.js';
import { applySplices, nameOf, outline, type Outline } from './outline.js';
import { readEntry } from './read-entry.js';

/** A file of unknown origin is read as by Android 15, whose store 16 shares. */
const IMPORT_API = 35;
const KNOWN_VERSIONS = ['1', '2', '3'];

const trimFrame = trimmerTo(['Version']);

/** Reads a WifiConfigStore.xml. Without `api`, as for an import, any known version is read. */
export function* parsingXmlStore(bytes: Buffer, api?: number): Stepwise<StoreDocument> {
  const store = yield* readStore(bytes, api);
  return {
    networks: store.entries.map(({ network }) => network),
    keyForm: store.keyForm,
    fatalDefect: api === undefined ? undefined : fatalDefectOf(store),
    edit: (changes) => editStore(store, changes),
  };
}

/** Android 10 knows only Version 1 until it is updated, and every later release reads it too. */
export function emptyXmlStore(api: number): Buffer {
  const lines = [
    "<?xml version='1.0' encoding='utf-8' standalone='yes' ?>",
    '<WifiConfigStoreData>',
    `<int name="Version" value="${androidHas(api, 'wifiModule') ? 3 : 1}" />`,
    '<NetworkList>',
    '</NetworkList>',
    '</WifiConfigStoreData>',
  ];
  return Buffer.from(`${lines.join('\n')}\n`);
}

function* readStore(bytes: Buffer, api: number | undefined): Stepwise<Store> {
  const text = bytes.toString('latin1');
  if (text.startsWith('ABX\0')) throw binaryStore();
  if (!isUtf8(bytes) || bytes.includes(0)) throw unparseable('it is not UTF-8 text');
  const root = outline(text, 2);
  const [list, ...moreLists] = root.children.filter(
    (child) => nameOf(text, child) === 'NetworkList',
  );
  if (moreLists.length > 0) throw unparseable('it has more than one NetworkList');
  const places = list?.children ?? [];
  if (places.length > MAX_STORED_NETWORKS) {
    throw new WifleetError(
      'TOO_LARGE',
      `WifiConfigStore.xml has more than ${MAX_STORED_NETWORKS} networks. Split the file.`,
    );
  }
  checkVersion(parseElement(trimFrame(withoutEntries(text, places))), api);
  const entries: Store['entries'] = [];
  for (const place of places) {
    entries.push({
      place,
      ...readEntry(bytes.toString('utf8', place.start, place.end), api ?? IMPORT_API),
    });
    yield;
  }
  const keyForm = prevailingForm(entries);
  for (const entry of entries) {
    if (fitsForm(entry, keyForm) || entry.network.unusable) continue;
    entry.network = { ...entry.network, defect: 'its ConfigKey is wrong' };
  }
  // For an unknown Android, write only what every release knows.
  return { bytes, api: api ?? CONF_API + 1, keyForm, root, list, entries };
}

/** Up to Android 11, one wrong key fails the whole file (NetworkListStoreData.parseNetwork). */
function fatalDefectOf({ api, keyForm, entries }: Store): string | undefined {
  if (androidHas(api, 'securityParams')) return undefined;
  const wrong = entries.find((entry) => !fitsForm(entry, keyForm));
  return wrong && `the entry "${ssidLabel(wrong.network.ssid)}" has a wrong ConfigKey`;
}

function withoutEntries(text: string, places: Outline[]): string {
  const frame = applySplices(
    text,
    places.map(({ start, end }) => ({ start, end, text: '' })),
  );
  return Buffer.from(frame, 'latin1')
    .toString()
    .replace(/^\ufeff/, '');
}

function checkVersion(root: Element, api: number | undefined): void {
  const [first, ...sections] = childElements(root);
  if (root.tagName !== 'WifiConfigStoreData' || first?.getAttribute('name') !== 'Version') {
    throw unparseable('it does not begin with WifiConfigStoreData and a Version');
  }
  const version = first.getAttribute('value') ?? '';
  if (!KNOWN_VERSIONS.includes(version)) throw unknownVersion('has an unknown Version');
  if (api === undefined) return;
  if (version !== '1' && !androidHas(api, 'storeVersion3')) {
    throw unknownVersion(`has Version ${version}, which is newer than this Android`);
  }
  if (version === '2' || sections.some(({ tagName }) => tagName === 'Integrity')) {
    throw unknownVersion('is sealed with an integrity check that only the tablet can make');
  }
}
