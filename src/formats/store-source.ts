import { createPacer } from '../common/pacing.js';
import { isEap, isRawPsk, needsPassword, type OptionsPatch } from '../wifi/network.js';
import type { OpenPhase2 } from '../wifi/open-phase2.js';
import { derivePsk } from '../wifi/psk.js';
import { applyPatch } from '../wifi/rules.js';
import { type Ssid, ssidText } from '../wifi/ssid.js';
import type { StoredNetwork } from '../wifi/store-document.js';
import {
  cannotHold,
  type Entry,
  type LeftOut,
  type Settings,
  sourceFromEntries,
  STATIC_ADDRESS,
} from './entries/entry.js';
import { storedProxy } from './entries/proxy.js';
import { domainOf, NO_CA, type Trust, trustInPath } from './entries/server.js';
import type { ImportSource, SourceFormat } from './source.js';

const PRIORITIES_IGNORED =
  'Priorities were not imported, because Android raises them by itself each time someone picks a network.';
const HOSTED =
  'it is a hotspot, a Wi-Fi Direct group, an ad hoc network or a mesh, and no network to join.';
/** Of several entries for one SSID the first here is taken, as the one that most tablets can use safely. */
const PREFERENCE = ['eap', 'wpa2', 'eap-wpa3', 'wpa3', 'wep', 'open', 'owe'];
/** WifiConfiguration.RANDOMIZATION_AUTO: nobody chose it. */
const MAC_LEFT_TO_ANDROID = 3;

/** The reader of a file may know more about an entry than a tablet's codec needs to. */
export type StoreEntry = StoredNetwork & OpenPhase2 & { remarks?: string[] };

/** The entries of a tablet's store as rows. Those that the catalogue cannot hold become warnings. */
export async function sourceFromStore(
  networks: readonly StoreEntry[],
  format: SourceFormat,
): Promise<ImportSource> {
  const pace = createPacer();
  const entries: Entry[] = [];
  const chosen = new Map<Ssid | undefined, { row: number; rank: number }>();
  for (const found of networks) {
    await pace();
    const assumed = found.description === 'Passpoint' ? undefined : found.withDefaultPhase2?.();
    const network = assumed ? { ...found, trust: undefined, ...assumed } : found;
    const { ssid, security, disabled } = network;
    const entry = await adopt(network);
    if ('patch' in entry) {
      if (assumed) delete entry.patch.phase2;
      // A conf file says nothing of a network that is not hidden.
      if (format === 'conf' && !network.hidden) delete entry.patch.hidden;
      if (format === 'conf') entry.notes?.push(...confDoubts(network));
    }
    const isOpen = security !== 'other' && !needsPassword(security);
    const row = entries.push({ ssid: ssid || undefined, isOpen, ...entry });
    const rank = PREFERENCE.indexOf(security) + (disabled ? 1.5 : 0);
    // Of two alike, Android keeps the later.
    const isBest = 'patch' in entry && rank <= (chosen.get(ssid)?.rank ?? Infinity);
    if (isBest) chosen.set(ssid, { row, rank });
  }
  const distinct = entries.map((entry, index): Entry => {
    const { row = index + 1 } = chosen.get(entry.ssid) ?? {};
    if ('leftOut' in entry || row === index + 1) return entry;
    const leftOut = `entry ${row} has the same SSID, and the catalogue holds each once.`;
    return { ssid: entry.ssid, leftOut, isOpen: !needsPassword(entry.patch.security) };
  });
  const source = await sourceFromEntries(distinct, format);
  if (networks.some(({ priority }) => priority !== 0)) {
    source.warnings.push({ code: 'priorities-ignored', message: PRIORITIES_IGNORED });
  }
  return source;
}

/** The supplicant's own rules, which the file's writer may not have known. */
function confDoubts({ ssid, password }: StoredNetwork): (string | false)[] {
  return [
    /"\s*#/.test(password ?? '') && 'has a password that may include a comment. Check it.',
    ssidText(ssid) === undefined &&
      'has a name that is not text. A name without quotes is read as hex, so check them.',
  ];
}

/** What one Android would drop says nothing about a network that is rendered afresh. */
async function adopt(network: StoreEntry): Promise<Settings | LeftOut> {
  const { ssid, security, password, hidden, eap, defect, description } = network;
  if (network.isHosted) return { leftOut: HOSTED, isOther: true };
  if (network.isDynamicWep) return cannotHold('802.1X with WEP');
  if (network.unusable) return { leftOut: `it is damaged (${defect ?? 'unreadable'}).` };
  if (security === 'other') return cannotHold(description ?? 'unknown');
  if (password === null) {
    return { leftOut: 'the tablet keeps its password encrypted. Add it by hand.' };
  }
  const proxy = storedProxy(network.options ?? {});
  const common = { security, hidden, ...proxy.patch, ...optionsOf(network) };
  const notes = [proxy.note, network.staticIp && STATIC_ADDRESS, ...(network.remarks ?? [])];
  if (isEap(security) && eap) {
    const { method, identity, anonymousIdentity, domain, phase2 } = eap;
    const login = { identity: identity || undefined, password: password || undefined };
    const { caCert, absentCa } = trustOf(network);
    return {
      patch: {
        ...common,
        ...login,
        phase2,
        anonymousIdentity: anonymousIdentity || undefined,
        eapMethod: method,
        domain: domain || domainOf(network.serverNames ?? []),
        caCert,
      },
      absentCa,
      notes,
    };
  }
  const patch = { ...common, password: (await passphraseOf(network)) ?? password };
  const [problem] = ssid ? applyPatch(ssid, undefined, patch, 'it').problems : [];
  return problem ? { leftOut: problem.message } : { patch, notes };
}

/** wpa_passphrase leaves the passphrase in a comment, which may have outlived its key. */
async function passphraseOf(network: StoredNetwork): Promise<string | undefined> {
  const { ssid, password, commentedPassphrase: passphrase } = network;
  if (!passphrase || !password || !isRawPsk(password)) return undefined;
  return (await derivePsk(ssid, passphrase)) === password.toLowerCase() ? passphrase : undefined;
}

function trustOf({ options, caPath, trust }: StoredNetwork): Trust {
  if (options?.caCert) return { caCert: options.caCert };
  if (caPath) return trustInPath(caPath);
  return trust ? NO_CA : {};
}

/** Only what somebody chose: what an entry does not say leaves the catalogue as it is. */
function optionsOf({ options = {}, macRandomizationSetting }: StoredNetwork): OptionsPatch {
  const { mac, metered, autoJoin } = options;
  return {
    ...(mac === 'random' && macRandomizationSetting !== MAC_LEFT_TO_ANDROID && { mac }),
    metered,
    autoJoin,
  };
}
