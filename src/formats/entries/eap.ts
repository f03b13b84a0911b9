import type { EapMethod, Phase2Method } from '../../wifi/network.js';
import { readEapMethod, readPhase2 } from '../table/words.js';
import { holdsVariable } from '../variables.js';
import { cannotHold, type LeftOut, type Settings } from './entry.js';
import { domainOf, type Trust } from './server.js';

/** A profile's EAP settings. A method is given by name, or by its IANA number. */
export interface EapFacts {
  isWpa3?: boolean;
  /** Those that the profile accepts, the preferred first. */
  methods: (string | undefined)[];
  /** Absent where the profile leaves it to the server. */
  inner?: string | undefined;
  identity?: string | undefined;
  anonymousIdentity?: string | undefined;
  password?: string | undefined;
  realm?: string | undefined;
  serverNames: string[];
  trust: Trust;
}

const EAP_TYPES = new Map([
  ['4', 'MD5'],
  ['6', 'GTC'],
  ['13', 'TLS'],
  ['17', 'LEAP'],
  ['18', 'SIM'],
  ['21', 'TTLS'],
  ['23', 'AKA'],
  ['25', 'PEAP'],
  ['26', 'MSCHAPv2'],
  ['43', 'FAST'],
  ['52', 'PWD'],
  ['55', 'TEAP'],
]);

export function readEap(facts: EapFacts): Settings | LeftOut {
  const names = facts.methods.map(nameOf);
  const eapMethod = names.map(readEapMethod).find((method): method is EapMethod => !!method);
  if (!eapMethod) return cannotHold(describe(names[0]));
  const inner = nameOf(facts.inner);
  const isLeftOpen = /^(?:automatic|eap|none|)$/i.test(inner);
  const phase2: Phase2Method | undefined = isLeftOpen ? undefined : readPhase2(inner);
  if (!phase2 && !isLeftOpen)
    return cannotHold(`${describe(inner)} inside ${eapMethod.toUpperCase()}`);
  const { caCert, ...remarks } = facts.trust;
  const isVariable = {
    identity: holdsVariable(facts.identity ?? '', 'identity'),
    password: holdsVariable(facts.password ?? '', 'password'),
    outer: holdsVariable(facts.anonymousIdentity ?? '', 'identity'),
  };
  return {
    patch: {
      security: facts.isWpa3 ? 'eap-wpa3' : 'eap',
      eapMethod,
      phase2,
      identity: isVariable.identity ? undefined : facts.identity || undefined,
      password: isVariable.password ? undefined : facts.password || undefined,
      anonymousIdentity: isVariable.outer ? undefined : facts.anonymousIdentity || undefined,
      domain: domainOf(facts.serverNames),
      caCert,
    },
    ...remarks,
    realm: facts.realm,
    variable: (['identity', 'password'] as const).find((field) => isVariable[field]),
    notes: [isVariable.outer && 'is taken without its outer identity, which is a variable.'],
  };
}

function nameOf(method = ''): string {
  return EAP_TYPES.get(method.trim()) ?? method.trim();
}

/** Only a name that we know is repeated, as a damaged file may have anything in its place. */
function describe(method = ''): string {
  const name = method.toUpperCase().replace(/^EAP-?/, '');
  const isKnown = name === 'CHAP' || [...EAP_TYPES.values()].includes(name);
  return isKnown ? `EAP-${name}` : 'an unknown EAP method';
}
