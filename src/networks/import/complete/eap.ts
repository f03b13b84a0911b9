import type { Cure } from '../../../common/cures.js';
import { thumbprintsOf } from '../../../formats/entries/thumbprints.js';
import type { EntryRemarks, ImportField } from '../../../formats/source.js';
import { variableReason } from '../../../formats/variables.js';
import { areRelated, isWithin } from '../../../wifi/domains.js';
import type { Network, NetworkPatch } from '../../../wifi/network.js';

/** What the admin adds for the EAP networks of a profile, which seldom holds it. */
export interface Supplement {
  identity?: string | undefined;
  password?: string | undefined;
  /** PEM. */
  caCert?: string | undefined;
  /** The domain on the server's certificate. */
  domain?: string | undefined;
}

export type Lack = [field: ImportField, reason: string, cure?: Cure];

/** A lack leaves the entry out. A text is a warning that goes on from its name. */
type Finding = Lack | string | undefined;

const GIVE_LOGIN: Cure = { code: 'give-login' };
const NO_DOMAIN: Lack = [
  'domain',
  "it does not say which server to trust. Ask whoever runs the network for the domain on the server's certificate.",
  { code: 'give-domain' },
];

/** Fills in `patch` from the admin, or else from the catalogue. */
export function completeEap(
  patch: NetworkPatch,
  entry: EntryRemarks,
  stored: Network | undefined,
  supplement: Supplement,
): Finding[] {
  // The stored phase 2 may not go with another method.
  if (patch.eapMethod !== stored?.eap?.method) patch.phase2 ??= 'mschapv2';
  if (takesDomain(patch, supplement)) patch.domain = supplement.domain;
  const login = fillLogin(patch, entry, stored, supplement);
  if (entry.outerTakesRealm) addOuterRealm(patch);
  return [login, fillCa(patch, entry, stored, supplement), fillDomain(patch, stored)];
}

/** A domain that the admin gave stands in for none, or for a list of servers within it. */
export function takesDomain(patch: NetworkPatch, { domain }: Supplement): boolean {
  if (!domain) return false;
  const names = patch.domain?.split(';') ?? [];
  return names.length !== 1 && names.every((name) => isWithin(name, domain));
}

/** Without its realm, a roaming service such as eduroam cannot route the request home. */
function addOuterRealm(patch: NetworkPatch): void {
  const realm = /@[^@]+$/.exec(patch.identity ?? '')?.[0];
  const outer = patch.anonymousIdentity ?? '';
  if (realm && !outer.includes('@')) patch.anonymousIdentity = outer + realm;
}

function fillLogin(
  patch: NetworkPatch,
  { realm, variable }: EntryRemarks,
  stored: Network | undefined,
  supplement: Supplement,
): Finding {
  if (patch.identity && patch.password) return undefined;
  const name = supplement.identity ?? patch.identity ?? stored?.eap?.identity;
  // A password beside a variable is not that of the stored identity, and must not replace its own.
  if (variable === 'identity' && (!name || (patch.password && !supplement.identity))) {
    return ['identity', variableReason('identity'), GIVE_LOGIN];
  }
  if (!name) return ['identity', 'the file has no login for it.', GIVE_LOGIN];
  patch.identity = realm && !/[@\\]/.test(name) ? `${name}@${realm}` : name;
  if (realm && !isWithin(patch.identity.split('@').at(-1) ?? '', realm)) {
    return ['identity', `its identity must end in @${realm}.`, GIVE_LOGIN];
  }
  const remark = patch.identity === name ? undefined : `adds @${realm ?? ''} to the identity.`;
  patch.password = supplement.password ?? patch.password;
  if (patch.password) return remark;
  // A stored password belongs to the stored identity, and to no other.
  if (!stored?.eap || ![name, patch.identity].includes(stored.eap.identity)) {
    const reason = variable ? variableReason(variable) : 'the password of its identity is missing.';
    return ['identity', reason, GIVE_LOGIN];
  }
  patch.password = stored.password;
  return patch.domain && !areRelated(patch.domain, stored.eap.domain)
    ? `keeps the stored login, which now goes to a server outside ${stored.eap.domain}. Check that it should.`
    : (remark ?? (variable && `keeps the stored login, as its ${variable} is a variable.`));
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
  return ['caCert', `${absentCa}${mismatch}. Get the CA's certificate.`, { code: 'give-ca' }];
}

function fillDomain(patch: NetworkPatch, stored: Network | undefined): Finding {
  const kept = stored?.eap?.domain;
  const names = patch.domain?.split(';') ?? [];
  // Unlike a list, one domain works before Android 10.
  if (kept && names.length > 1 && names.every((name) => isWithin(name, kept))) patch.domain = kept;
  return (patch.domain ?? kept) ? undefined : NO_DOMAIN;
}
