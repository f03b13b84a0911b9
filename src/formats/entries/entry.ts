import { createPacer } from '../../common/pacing.js';
import { MAX_IMPORT_ROWS, tooManyRows } from '../../spreadsheet/limits.js';
import { isMask, isPlaceholder, mayBeGarbled } from '../../spreadsheet/text-doubts.js';
import { isEap, needsPassword, type NetworkPatch, type Security } from '../../wifi/network.js';
import { type Ssid, ssidText } from '../../wifi/ssid.js';
import { entryProblem } from '../problems.js';
import type { EntryRemarks, ImportSource, SourceFormat } from '../source.js';
import { findVariable, variableReason } from '../variables.js';

/** One network of a profile or a store: what it says, or why the catalogue cannot hold it. */
export type Entry = { ssid: Ssid | undefined } & (Settings | LeftOut);

export interface Settings extends EntryRemarks {
  patch: NetworkPatch & { security: Security };
}

export interface LeftOut {
  /** A sentence that goes on from "is left out:". It never quotes a secret. */
  leftOut: string;
  isOpen?: boolean;
  /** No network to join at all, such as a VPN, so that it stands for none in the catalogue. */
  isOther?: boolean;
}

/** Their usual word for WPA2, such as WPA or WPA-PSK, also stands for WPA3. */
const VAGUE_ABOUT_WPA3: SourceFormat[] = [
  'qr',
  'json',
  'onc',
  'mobileconfig',
  'keyfile',
  'eap-config',
];

export const STATIC_ADDRESS =
  'is taken without its static address, as tablets cannot share one. They will ask the network for theirs (DHCP).';

export function cannotHold(kind: string): LeftOut {
  return { leftOut: `the catalogue cannot hold this kind of network (${kind}).` };
}

/** A password beside it suggests that the security is a slip. */
export function openNetwork(security: Security, password: string | undefined): Settings {
  return { patch: { security }, notes: [!!password && 'is open, so its password is ignored.'] };
}

/** Adds to a network's settings what does not depend on its security. */
export function withSettings(
  base: Settings | LeftOut,
  patch: NetworkPatch,
  ...notes: NonNullable<Settings['notes']>
): Settings | LeftOut {
  if ('leftOut' in base) return base;
  return { ...base, patch: { ...patch, ...base.patch }, notes: [...(base.notes ?? []), ...notes] };
}

export async function sourceFromEntries(
  entries: Iterable<Entry> | AsyncIterable<Entry>,
  format: SourceFormat,
): Promise<ImportSource> {
  const pace = createPacer();
  const source: ImportSource = {
    format,
    columns: [],
    rows: [],
    unread: [],
    errors: [],
    warnings: [],
  };
  let row = 0;
  for await (const { ssid, ...given } of entries) {
    await pace();
    if (++row > MAX_IMPORT_ROWS) throw tooManyRows();
    const entry = 'leftOut' in given ? given : (findFault(ssid, given, format) ?? given);
    if ('leftOut' in entry) {
      const { isOpen, isOther } = entry;
      source.unread.push(
        isOther ? { row, isOther } : { row, ...(ssid && { ssid }), isSecured: !isOpen },
      );
      source.warnings.push(entryProblem('left-out', row, ssid, `is left out: ${entry.leftOut}`));
    } else if (ssid) {
      const { patch, notes = [], ...rest } = entry;
      const mayBeWpa3 = VAGUE_ABOUT_WPA3.includes(format);
      source.rows.push({
        row,
        ssid,
        patch,
        entry: { ...rest, mayBeWpa3, notes: [...notes, ...remarks(ssid, patch)] },
      });
    }
  }
  if (row === 0)
    source.warnings.push({ code: 'no-networks', message: 'There is no Wi-Fi network in it.' });
  return source;
}

function findFault(
  ssid: Ssid | undefined,
  { patch }: Settings,
  format: SourceFormat,
): LeftOut | undefined {
  const { security, password = '' } = patch;
  if (!ssid) return { leftOut: 'it has no SSID.' };
  const values = { ssid: ssidText(ssid) ?? '', password, identity: patch.identity ?? '' };
  // Android's own store is never a template, as a conf file may be.
  const variable = format === 'xml' ? undefined : findVariable(values);
  if (variable) return { leftOut: variableReason(variable) };
  if (isMask(password)) {
    return { leftOut: 'its password is masked. Export it again with its passwords shown.' };
  }
  // No script writes a tablet's store.
  if (format !== 'conf' && format !== 'xml' && isPlaceholder(password)) {
    return { leftOut: 'its password is a placeholder. Export it again with its passwords shown.' };
  }
  if (!password && needsPassword(security) && !isEap(security)) {
    return { leftOut: 'its password is not in the file. Add the network by hand.' };
  }
  return undefined;
}

function remarks(
  ssid: Ssid,
  { password = '', autoJoin }: NetworkPatch,
): NonNullable<Settings['notes']> {
  return [
    password !== password.trim() && 'has a password with a space at one end, which is kept.',
    [ssidText(ssid) ?? '', password].some(mayBeGarbled) &&
      'has letters that look garbled by a wrong encoding, which are kept. Check them.',
    autoJoin === false && 'is set not to join by itself, and tablets get that setting too.',
  ];
}
