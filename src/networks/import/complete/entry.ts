import { WifleetError } from '../../../common/errors.js';
import { FIELD_NAMES } from '../../../formats/fields.js';
import { entryProblem } from '../../../formats/problems.js';
import type { ImportRow } from '../../../formats/source.js';
import type { ImportProblem } from '../../../spreadsheet/problems.js';
import { isListedSuffix } from '../../../wifi/domains.js';
import {
  isEap,
  isRawPsk,
  needsPassword,
  type Network,
  type NetworkPatch,
} from '../../../wifi/network.js';
import { derivePsk } from '../../../wifi/psk.js';
import { applyPatch } from '../../../wifi/rules.js';
import { completeEap, type Lack, type Supplement, takesDomain } from './eap.js';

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
    warnings: lacks.map(([field, reason, cure]) => ({
      ...entryProblem('left-out', row, ssid, `is left out: ${reason}`),
      column: FIELD_NAMES[field],
      ...(cure && { cure }),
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
  const staysWpa3 = entry.mayBeWpa3 && keepWpa3(patch, stored);
  const [problem] = applyPatch(ssid, stored, patch, 'it').problems;
  if (problem) return leaveOut([problem.field, problem.message]);
  const texts = notes.filter((note) => typeof note === 'string');
  const warnings = texts.map((note) => entryProblem('doubtful-entry', row, ssid, note));
  if (staysWpa3) {
    const text = `stays ${patch.security ?? ''}, as the file does not rule that out.`;
    warnings.push({
      ...entryProblem('stays-wpa3', row, ssid, text),
      cure: { code: 'edit-network', field: 'security' },
    });
  }
  return { patch, warnings };
}

/** Any certificate under a public suffix would pass, and anybody can get one. */
export function checkGivenDomain({ domain }: Supplement): void {
  if (domain === undefined) return;
  if (/^[\w-]+(?:[.;][\w-]+)*$/.test(domain) && !domain.split(';').some(isListedSuffix)) return;
  const message =
    "The domain cannot be used. Give one that your organisation owns and that the server's certificate has, such as radius.example.edu.";
  throw new WifleetError('INVALID_INPUT', message);
}

export function unusedSupplement(rows: ImportRow[], supplement: Supplement): ImportProblem[] {
  const eap = rows.filter(({ entry, patch }) => entry && isEap(patch.security));
  const hasLogin = Boolean(supplement.identity ?? supplement.password);
  return [
    hasLogin && eap.every(({ patch }) => patch.identity && patch.password) && 'login',
    supplement.caCert && !eap.some(({ entry }) => entry?.absentCa) && 'CA',
    supplement.domain && !eap.some(({ patch }) => takesDomain(patch, supplement)) && 'domain',
  ]
    .filter((what) => typeof what === 'string')
    .map((what) => ({
      code: 'unused-supplement',
      message: `The ${what} that was given is not used. It is only for an EAP entry of a profile or a store that lacks one.`,
    }));
}

/** A file that cannot tell WPA2 from WPA3 is no reason to weaken a network. */
function keepWpa3(patch: NetworkPatch, stored: Network | undefined): boolean {
  const isSame =
    (stored?.security === 'wpa3' && patch.security === 'wpa2' && !isRawPsk(patch.password ?? '')) ||
    (stored?.security === 'eap-wpa3' && patch.security === 'eap');
  if (isSame) patch.security = stored.security;
  return isSame;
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
