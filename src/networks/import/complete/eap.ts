import { thumbprintsOf } from '../../../formats/entries/thumbprints.js';
import type { EntryRemarks, ImportField } from '../../../formats/source.js';
import { areRelated, isWithin } from '../../../wifi/domains.js';
import type { Network, NetworkPatch } from '../../../wifi/network.js';

/** What the admin adds for the EAP networks of a profile, which seldom holds it. */
export interface Supplement {
  identity?: string | undefined;
  password?: string | undefined;
  /** PEM. */
  caCert?: string | undefined;
}

export type Lack = [field: ImportField, reason: string];

/** A lack leaves the entry out. A text is a warning that goes on from its name. */
type Finding = Lack | string | undefined;

const NO_DOMAIN =
  "it does not say which server to trust. Add the network by hand, with the domain on the server's certificate.";

/** Fills in `patch` from the admin, or else from the catalogue. */
export function completeEap(
  patch: NetworkPatch,
  entry: EntryRemarks,
  stored: Network | undefined,
  supplement: Supplement,
): Finding[] {
  // The stored phase 2 may not go with another method.
  if (patch.eapMethod !== stored?.eap?.method) patch.phase2 ??= 'mschapv2';
  return [
    fillLogin(patch, entry, stored, supplement),
    fillCa(patch, entry, stored, supplement),
    fillDomain(patch, stored),
  ];
}

function fillLogin(
  patch: NetworkPatch,
  { realm }: EntryRemarks,
  stored: Network | undefined,
  supplement: Supplement,
): Finding {
  if (patch.identity && patch.password) return undefined;
  const name = supplement.identity ?? patch.identity ?? stored?.eap?.identity;
  if (!name) {
    return [
      'identity',
      'the file has no login for it. Give an identity and its password (--identity).',
    ];
  }
  patch.identity = realm && !/[@\\]/.test(name) ? `${name}@${realm}` : name;
  if (realm && !isWithin(patch.identity.split('@').at(-1) ?? '', realm)) {
    return ['identity', `its identity must end in @${realm}. Give one that does (--identity).`];
  }
  const remark = patch.identity === name ? undefined : `adds @${realm ?? ''} to the identity.`;
  patch.password = supplement.password ?? patch.password;
  if (patch.password) return remark;
  // A stored password belongs to the stored identity, and to no other.
  if (!stored?.eap || ![name, patch.identity].includes(stored.eap.identity)) {
    return ['identity', 'the password of its identity is missing. Give it (--password-stdin).'];
  }
  patch.password = stored.password;
  return patch.domain && !areRelated(patch.domain, stored.eap.domain)
    ? `keeps the stored login, which now goes to a server outside ${stored.eap.domain}. Check that it should.`
    : remark;
}

function fillCa(
  patch: NetworkPatch,
  { absentCa, thumbprints = [] }: EntryRemarks,
  stored: Network | undefined,
  { caCert: given }: Supplement,
): Finding {
  if (!absentCa) return undefined;
  const kept = stored?.options?.caCert;
  const fits = (pem: string | undefined): boolean =>
    !!pem &&
    (thumbprints.length === 0 || thumbprintsOf(pem).some((hash) => thumbprints.includes(hash)));
  patch.caCert = fits(given) ? given : undefined;
  if (patch.caCert) return undefined;
  if (fits(kept)) {
    return (
      given && "keeps its stored CA: the one that was given does not have the profile's thumbprint."
    );
  }
  const other = given ? 'the CA that was given' : kept && 'the stored CA';
  const mismatch = other ? `, and ${other} has another thumbprint` : '';
  return [
    'caCert',
    `${absentCa}${mismatch}. Get the CA's certificate, and give it with the import (--ca-file).`,
  ];
}

function fillDomain(patch: NetworkPatch, stored: Network | undefined): Finding {
  const kept = stored?.eap?.domain;
  const names = patch.domain?.split(';') ?? [];
  // Unlike a list, one domain works before Android 10.
  if (kept && names.length > 1 && names.every((name) => isWithin(name, kept))) patch.domain = kept;
  return (patch.domain ?? kept) ? undefined : ['domain', NO_DOMAIN];
}
