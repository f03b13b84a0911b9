import { FIELD_NAMES } from '../../../formats/fields.js';
import { entryProblem } from '../../../formats/problems.js';
import type { ImportRow } from '../../../formats/source.js';
import type { ImportProblem } from '../../../spreadsheet/problems.js';
import {
  isEap,
  isRawPsk,
  needsPassword,
  type Network,
  type NetworkPatch,
} from '../../../wifi/network.js';
import { derivePsk } from '../../../wifi/psk.js';
import { applyPatch } from '../../../wifi/rules.js';
import { completeEap, type Lack, type Supplement } from './eap.js';

interface Outcome {
  /** Absent when the entry is left out. */
  patch?: NetworkPatch;
  warnings: ImportProblem[];
}

/** The patch of an entry, with what it lacks taken from the admin or else from the catalogue. */
export async function completeEntry(
  { row, ssid, patch: given, entry = {} }: ImportRow,
  stored: Network | undefined,
  supplement: Supplement,
  hasSecuredNamesake: boolean,
): Promise<Outcome> {
  const leaveOut = (...lacks: Lack[]): Outcome => ({
    warnings: lacks.map(([field, reason]) => ({
      ...entryProblem(row, ssid, `is left out: ${reason}`),
      column: FIELD_NAMES[field],
    })),
  });
  if (hasSecuredNamesake && !needsPassword(given.security ?? 'wpa2')) {
    return leaveOut(['security', 'it is open, and another entry for this SSID is secured.']);
  }
  const patch = { ...given };
  const notes = [...(entry.notes ?? [])];
  if (isEap(patch.security)) {
    const findings = completeEap(patch, entry, stored, supplement);
    const lacks = findings.filter((finding) => typeof finding === 'object');
    if (lacks.length > 0) return leaveOut(...lacks);
    notes.push(...findings.filter((finding) => typeof finding === 'string'));
  } else if (stored && (await holdsKeyOf(stored, patch))) {
    delete patch.password;
  }
  if (entry.mayBeWpa3) notes.push(keepWpa3(patch, stored));
  const [problem] = applyPatch(ssid, stored, patch, 'it').problems;
  if (problem) return leaveOut([problem.field, problem.message]);
  const texts = notes.filter((note) => typeof note === 'string');
  return { patch, warnings: texts.map((note) => entryProblem(row, ssid, note)) };
}

export function unusedSupplement(rows: ImportRow[], supplement: Supplement): ImportProblem[] {
  const eap = rows.filter(({ entry, patch }) => entry && isEap(patch.security));
  const hasLogin = Boolean(supplement.identity ?? supplement.password);
  return [
    hasLogin && eap.every(({ patch }) => patch.identity && patch.password) && 'login',
    supplement.caCert && !eap.some(({ entry }) => entry?.absentCa) && 'CA',
  ]
    .filter((what) => typeof what === 'string')
    .map((what) => ({
      message: `The ${what} that was given is not used. It is only for an EAP entry of a profile or a store that lacks one.`,
    }));
}

/** A file that cannot tell WPA2 from WPA3 is no reason to weaken a network. */
function keepWpa3(patch: NetworkPatch, stored: Network | undefined): string | undefined {
  const isSame =
    (stored?.security === 'wpa3' && patch.security === 'wpa2' && !isRawPsk(patch.password ?? '')) ||
    (stored?.security === 'eap-wpa3' && patch.security === 'eap');
  if (!isSame) return undefined;
  patch.security = stored.security;
  return `stays ${stored.security}, as the file does not rule that out. To change it, use: wifleet networks set SSID --security`;
}

/** A provisioned tablet holds derived keys, which must not replace the passphrases behind them. */
async function holdsKeyOf(stored: Network, { password = '' }: NetworkPatch): Promise<boolean> {
  const isShared = stored.security === 'wpa2' || stored.security === 'wpa3';
  if (!isShared || !isRawPsk(password)) return false;
  const key = isRawPsk(stored.password)
    ? stored.password
    : await derivePsk(stored.ssid, stored.password);
  return key.toLowerCase() === password.toLowerCase();
}
