// The security of a WifiConfiguration element: a bitset, and from Android 12 a list that wins.
import type { Security, SecurityType } from './entry.js';
import { BrokenStore, contentOf, find, put, section, value, type Element } from './xml.js';

interface Kind {
  security: Security;
  suffix: string;
  /** AllowedKeyMgmt. */
  bits: string;
  upgrade?: number;
  requiresPmf?: boolean;
}

export const TYPES = { open: 0, wep: 1, wpa2: 2, eap: 3, wpa3: 4, owe: 6, wpa3Eap: 9 };
const EAP: Kind = { security: 'eap', suffix: 'WPA_EAP', bits: '0c', upgrade: TYPES.wpa3Eap };
const KINDS: Record<number, Kind> = {
  [TYPES.open]: { security: 'open', suffix: 'NONE', bits: '01', upgrade: TYPES.owe },
  [TYPES.wep]: { security: 'wep', suffix: 'WEP', bits: '01' },
  [TYPES.wpa2]: { security: 'wpa2', suffix: 'WPA_PSK', bits: '02', upgrade: TYPES.wpa3 },
  [TYPES.wpa3]: { security: 'wpa3', suffix: 'SAE', bits: '0001', requiresPmf: true },
  [TYPES.owe]: { security: 'owe', suffix: 'OWE', bits: '0002', requiresPmf: true },
  [TYPES.wpa3Eap]: { security: 'eap', suffix: 'WPA3_EAP', bits: '0c', requiresPmf: true },
};

export const kindOf = (type = TYPES.open): Kind => KINDS[type] ?? EAP;

/** Whether Android 12 and later take two types for one network. */
export function sameFamily(a = TYPES.open, b = TYPES.open): boolean {
  return a === b || kindOf(a).upgrade === b || kindOf(b).upgrade === a;
}

function hasBit(config: Element, name: string, bit: number, api: number): boolean {
  const digit = (contentOf(config, name) ?? '')[(bit >> 2) ^ 1] ?? '0';
  // Up to 8.1, XmlUtils misreads capitals and the digit "a".
  const nibble = api <= 27 && digit <= 'a' ? digit.charCodeAt(0) & 15 : parseInt(digit, 16);
  return ((nibble >> (bit & 3)) & 1) === 1;
}

export function wepKey(config: Element): string {
  const keys = find(config, 'WEPKeys');
  if (keys?.tag === 'string-array' && keys.children.length !== 4) {
    throw new BrokenStore('WEPKeys needs four items');
  }
  return keys?.children[0]?.attributes.value ?? '';
}

function typeFromBits(config: Element, api: number): number {
  const has = (bit: number) => hasBit(config, 'AllowedKeyMgmt', bit, api);
  if (has(1)) return TYPES.wpa2;
  if (has(2) || has(3)) {
    const allowsWpa1 = api >= 33 && hasBit(config, 'AllowedProtocols', 0, api);
    const wpa3 = api >= 31 && contentOf(config, 'RequirePMF') === 'true' && !allowsWpa1;
    return wpa3 ? TYPES.wpa3Eap : TYPES.eap;
  }
  if (wepKey(config)) return TYPES.wep;
  if (api >= 29 && has(9)) return TYPES.owe;
  if (api >= 29 && has(8)) return TYPES.wpa3;
  return api >= 30 && contentOf(config, 'PreSharedKey') ? TYPES.wpa2 : TYPES.open;
}

/** The first is the entry's own. */
export function readTypes(config: Element, api: number): SecurityType[] {
  const list = find(config, 'SecurityParamsList')?.children ?? [];
  if (list.some((item) => item.children[0]?.attributes.name !== 'SecurityType')) {
    throw new BrokenStore('SecurityType must come first');
  }
  const types: SecurityType[] = list.map((item) => ({
    type: Number(contentOf(item, 'SecurityType')),
    upgraded: contentOf(item, 'IsAddedByAutoUpgrade') === 'true',
    disabled: contentOf(item, 'IsEnabled') === 'false',
  }));
  if (types.length === 0) types.push({ type: typeFromBits(config, api), upgraded: false });
  const { upgrade } = kindOf(types[0]?.type);
  const upgrades = api >= 31 && upgrade && !types.some(({ type }) => type === upgrade);
  return upgrades ? [...types, { type: upgrade, upgraded: true }] : types;
}

export function writeTypes(config: Element, types: SecurityType[], api: number): void {
  const { bits, requiresPmf = false } = kindOf(types[0]?.type);
  put(config, value('byte-array', 'AllowedKeyMgmt', bits));
  put(config, value('boolean', 'RequirePMF', String(requiresPmf)));
  if (api < 31) return;
  const params = types.map(({ type, upgraded, disabled }) =>
    section('SecurityParams', [
      value('int', 'SecurityType', String(type)),
      ...(api >= 34 ? [value('boolean', 'IsEnabled', String(!disabled))] : []),
      value('boolean', 'SaeIsH2eOnlyMode', 'false'),
      value('boolean', 'SaeIsPkOnlyMode', 'false'),
      value('boolean', 'IsAddedByAutoUpgrade', String(upgraded)),
    ]),
  );
  put(config, section('SecurityParamsList', params));
}

/** mergeSecurityParamsListWithInternalWifiConfiguration: a family keeps both its types. */
export function mergeTypes(old: SecurityType[], added: SecurityType[]): SecurityType[] {
  const [own, other] = [old[0]?.type ?? 0, added[0]?.type ?? 0];
  if (own === other) return old;
  const order = old.some(({ type }) => type === other) ? [own, other] : [other, own];
  return order.map((type) => ({ type, upgraded: false }));
}
