import {
  isEap,
  isRawPsk,
  needsPassword,
  type Network,
  type NetworkPatch,
} from '../../../wifi/network.js';
import { derivePsk } from '../../../wifi/psk.js';
import { applyPatch } from '../../../wifi/rules.js';
import { FIELD_NAMES } from '../fields.js';
import type { ImportField, ImportProblem, ImportRow } from '../import.types.js';
import { entryProblem } from '../problems.js';

/** What the admin adds for the EAP networks of a profile, which seldom holds it. */
export interface Supplement {
  identity?: string | undefined;
  password?: string | undefined;
  /** PEM. */
  caCert?: string | undefined;
}

interface Outcome {
  /** Absent when the entry is left out. */
  patch?: NetworkPatch;
  warnings: ImportProblem[];
}

type Lack = [field: ImportField, reason: string];

const NO_DOMAIN =
  "it does not say which server to trust. Add the network by hand, with the domain on the server's certificate.";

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
  if (isEap(patch.security)) {
    const lacks = [
      fillLogin(patch, stored, supplement),
      fillCa(patch, entry.absentCa, stored, supplement),
      !(patch.domain ?? stored?.eap?.domain) && (['domain', NO_DOMAIN] satisfies Lack),
    ].filter((lack) => typeof lack === 'object');
    if (lacks.length > 0) return leaveOut(...lacks);
  } else if (stored && (await holdsKeyOf(stored, patch))) {
    delete patch.password;
  }
  const [problem] = applyPatch(ssid, stored, patch, 'it').problems;
  if (problem) return leaveOut([problem.field, problem.message]);
  const notes = (entry.notes ?? []).filter((note) => typeof note === 'string');
  return { patch, warnings: notes.map((note) => entryProblem(row, ssid, note)) };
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

function fillLogin(
  patch: NetworkPatch,
  stored: Network | undefined,
  supplement: Supplement,
): Lack | undefined {
  if (patch.identity && patch.password) return undefined;
  const storedIdentity = stored?.eap?.identity;
  patch.identity = supplement.identity ?? patch.identity ?? storedIdentity;
  // A stored password belongs to the stored identity, and to no other.
  const kept = patch.identity === storedIdentity ? stored?.password : undefined;
  patch.password = supplement.password ?? patch.password ?? kept;
  if (!patch.identity) {
    return [
      'identity',
      'the file has no login for it. Give an identity and its password (--identity).',
    ];
  }
  return patch.password
    ? undefined
    : ['identity', 'the password of its identity is missing. Give it (--password-stdin).'];
}

function fillCa(
  patch: NetworkPatch,
  absentCa: string | undefined,
  stored: Network | undefined,
  { caCert }: Supplement,
): Lack | undefined {
  if (absentCa) patch.caCert = caCert;
  return absentCa && !patch.caCert && !stored?.options?.caCert
    ? ['caCert', `${absentCa}. Get the CA's certificate, and give it with the import (--ca-file).`]
    : undefined;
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
