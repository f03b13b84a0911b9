import type { RowCells } from '../../spreadsheet/row-cells.js';
import { isFilled, type TableRow } from '../../spreadsheet/table.js';
import { isPlaceholder } from '../../spreadsheet/text-doubts.js';
import {
  EAP_METHODS,
  isEap,
  isRawPsk,
  needsPassword,
  type NetworkPatch,
  type OptionsPatch,
  PHASE2_METHODS,
  type Security,
  SECURITY_TYPES,
} from '../../wifi/network.js';
import { mapOptions, type OptionDescription, readOption } from '../../wifi/options.js';
import { EAP_FIELDS, MAX_PRIORITY, MAX_SSID_BYTES } from '../../wifi/rules.js';
import { type Ssid, ssidFromHex, ssidLabel, ssidText, toSsid } from '../../wifi/ssid.js';
import type { ImportField } from '../source.js';
import type { NetworkLayout } from './layout.js';
import { qualifiedSecurity } from './qualifiers.js';
import {
  readEapMethod,
  readFlag,
  readHidden,
  readPhase2,
  readPriority,
  readSecurity,
  readsLikeSecurity,
  readVisible,
} from './words.js';

export type NetworkCells = RowCells<ImportField>;

const NO_PASSWORD = /^\s*(?:(?:\(?none\)?|n\/a|open|no password|[-–—]+)\s*)?$/i;
const PLACEHOLDER =
  'it is what a script writes when it cannot read a password. Export the list again as an administrator, or delete the row.';
const SLIPPED =
  'it reads like a kind of security. Check that the cells have not slipped, and give the security in its own column.';
const SECURITY_WORDS = `one of ${SECURITY_TYPES.join(', ')}`;

export function readSsid(cells: NetworkCells): Ssid | undefined {
  const hex = cells.text('ssidHex');
  if (hex) return readHexSsid(cells, hex);
  const text = cells.exact('ssid') ?? '';
  const ssid = toSsid(text);
  if (!text || !isFilled(cells.raw('ssid'))) {
    cells.fail('ssid', "it is empty. Give the network's name, or delete the row.");
  } else if (ssid.length / 2 > MAX_SSID_BYTES) {
    cells.fail(
      'ssid',
      `it has ${ssid.length / 2} bytes, and an SSID may have ${MAX_SSID_BYTES}. A letter outside ASCII takes 2 to 4.`,
    );
  } else if (ssidText(ssid) === undefined) {
    cells.fail(
      'ssid',
      'it holds a line break, a tab or another control character. Type it again, or give its bytes in an ssid_hex column.',
    );
  }
  return cells.failed('ssid') ? undefined : ssid;
}

function readHexSsid(cells: NetworkCells, hex: string): Ssid | undefined {
  const ssid = ssidFromHex(hex);
  const label = cells.exact('ssid');
  if (!ssid || hex.length / 2 > MAX_SSID_BYTES) {
    cells.fail(
      'ssidHex',
      `it must be 1 to ${MAX_SSID_BYTES} pairs of hex digits. Correct it, or empty it.`,
    );
  } else if (label && label !== ssidLabel(ssid)) {
    cells.fail('ssidHex', 'it names another network than the ssid cell. Empty one of the two.');
  }
  return cells.failed('ssidHex') ? undefined : ssid;
}

export function readPatch(cells: NetworkCells, row: TableRow, layout: NetworkLayout): NetworkPatch {
  const stated = cells.word('security', readSecurity, SECURITY_WORDS);
  const security = qualifiedSecurity(stated, row, layout.qualifiers);
  const isOpen = security !== undefined && !needsPassword(security);
  const mayBeEap = security === undefined || isEap(security);
  const stray = mayBeEap ? undefined : EAP_FIELDS.find((field) => isFilled(cells.raw(field)));
  if (stray) cells.warn(stray, 'EAP settings are ignored, because the security is not eap.');
  if (layout.listsHexKeys) checkHexKey(cells, security);
  const written = cells.raw('password') ?? '';
  const hasNone = isOpen && (NO_PASSWORD.test(written) || isPlaceholder(written));
  return {
    security,
    password: hasNone ? '' : readPassword(cells, row, layout),
    hidden: cells.word(
      'hidden',
      layout.inverted.includes('hidden') ? readNotVisible : readHidden,
      'yes or no',
    ),
    priority: cells.word('priority', readPriority, `a whole number from 0 to ${MAX_PRIORITY}`),
    groups: cells.text('groups')?.split(/[,;|\r\n]/),
    note: cells.text('note'),
    ...(mayBeEap && readEap(cells)),
    ...(mapOptions((option) => readOptionCell(cells, option, layout)) as OptionsPatch),
  };
}

function readNotVisible(text: string): boolean | undefined {
  const isVisible = text === '' || readVisible(text);
  return isVisible === undefined ? undefined : !isVisible;
}

function readOptionCell(
  cells: NetworkCells,
  { name, kind }: OptionDescription,
  { inverted }: NetworkLayout,
): unknown {
  const text = cells.text(name);
  if (text === undefined || cells.failed(name)) return undefined;
  const flag = kind === 'yes-no' && /[^-–—]/.test(text) ? readFlag(text) : undefined;
  const { value, fault } = flag === undefined ? readOption(name, text) : { value: flag };
  if (fault) cells.fail(name, fault);
  return typeof value === 'boolean' && inverted.includes(name) ? !value : value;
}

/** The hex of a passphrase's letters would itself pass for a passphrase. */
function checkHexKey(cells: NetworkCells, security: Security | undefined): void {
  const key = cells.raw('password')?.trim() ?? '';
  if (security === 'wep' || !/^(?:[0-9a-f]{2}[ :]?)+$/i.test(key)) return;
  if (isRawPsk(key) && !/^(?:[2-7][0-9a-f])+(?:00)?$/i.test(key)) return;
  cells.fail('password', 'it is in hex, and is no raw key. Give the password as text.');
}

function readPassword(
  cells: NetworkCells,
  row: TableRow,
  layout: NetworkLayout,
): string | undefined {
  const password = cells.exact('password');
  if (isPlaceholder(cells.raw('password') ?? '') && !cells.failed('password')) {
    if (layout.isExport)
      cells.warn('password', 'it is kept, but reads like a placeholder. Check it.');
    else cells.fail('password', PLACEHOLDER);
  } else if (password && readsLikeSecurity(password) && !isFilled(cells.raw('security'))) {
    // A row that ends before the column of securities has lost a cell.
    const hasSlipped = row.width <= (layout.positions.get('security') ?? -1);
    if (layout.listsSecurities || hasSlipped) cells.fail('password', SLIPPED);
    else cells.warn('password', 'it is kept, but reads like a kind of security. Check it.');
  }
  return password;
}

function readEap(cells: NetworkCells): NetworkPatch {
  const impliedMethod = EAP_METHODS.find((method) =>
    cells.raw('security')?.toLowerCase().includes(method),
  );
  return {
    eapMethod: cells.word('eapMethod', readEapMethod, EAP_METHODS.join(' or ')) ?? impliedMethod,
    identity: cells.exact('identity'),
    anonymousIdentity: cells.exact('anonymousIdentity'),
    phase2: cells.word('phase2', readPhase2, `one of ${PHASE2_METHODS.join(', ')}`),
    domain: cells.text('domain'),
  };
}
