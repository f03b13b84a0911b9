import { createHash } from 'node:crypto';
import { androidHas } from './android-versions.js';
import type { NetworkProfile } from './network.js';
import type { StoredNetwork, Trust } from './store-document.js';

/** What "Use system certificates" in Android's settings stores. */
const SYSTEM_CA_PATH = '/system/etc/security/cacerts';
export const CA_FILE_GLOB = 'wifleet-ca-*.pem';

const OUR_FILE = /\/wifleet-ca-[0-9a-f]{16}\.pem$/;
/** Where Android, the Linux distributions and the BSDs keep the public CAs. */
const SYSTEM_BUNDLES = [
  SYSTEM_CA_PATH,
  '/apex/com.android.conscrypt/cacerts',
  '/etc/ssl/certs',
  '/etc/ssl/cert.pem',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/certs/ca-bundle.crt',
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/cert.pem',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem',
];

/** A folder that this version's SELinux policy lets the supplicant read. */
export function caFolderFor(api: number): string {
  return androidHas(api, 'vendorSupplicant') ? '/data/vendor/wifi/wpa' : '/data/misc/wifi';
}

/** Named by its content, so that a new CA never overwrites one that an entry still needs. */
export function caFilePath(pem: string, folder: string): string {
  const hash = createHash('sha256').update(pem).digest('hex').slice(0, 16);
  return `${folder.replace(/\/$/, '')}/wifleet-ca-${hash}.pem`;
}

export function isOurCaFile(path: string | undefined): path is string {
  return path !== undefined && OUR_FILE.test(path);
}

/** Whether an EAP entry trusts the public CAs of the system that it was written for, and no other. */
export function trustsSystemBundle({ trust }: Pick<StoredNetwork, 'trust'>): boolean {
  const paths = trust ? [trust.caFile, trust.caFolder].filter(Boolean) : [SYSTEM_CA_PATH];
  return (
    paths.length > 0 && paths.every((path) => SYSTEM_BUNDLES.includes(path.replace(/\/$/, '')))
  );
}

/** What to record of an EAP entry's trust. Nothing is recorded of one that is as we write by default. */
export function recordTrust(
  trust: Trust,
  security: StoredNetwork['security'],
): Pick<StoredNetwork, 'trust' | 'caPath'> {
  if (isSystemTrust(trust)) return security === 'other' ? { trust } : {};
  const caPath = trust.caFile || trust.caFolder;
  return caPath ? { trust, caPath } : { trust };
}

/** Whether the entry has a CA that we did not put there. */
export function hasOwnCa({ caPath }: StoredNetwork): boolean {
  return caPath !== undefined && !isOurCaFile(caPath);
}

export function keepsOwnCa(old: StoredNetwork, { eap, options }: NetworkProfile): boolean {
  const isSameDomain = eap?.domain.toLowerCase() === old.trust?.domain.toLowerCase();
  return hasOwnCa(old) && isSameDomain && !options?.caCert;
}

/** The CAs that the entry is to name. A file and a folder together would trust both. */
export function casToWrite(
  network: NetworkProfile,
  old: StoredNetwork | undefined,
  folder: string,
): Pick<Trust, 'caFile' | 'caFolder'> {
  const pem = network.options?.caCert;
  if (pem) return { caFile: caFilePath(pem, folder), caFolder: '' };
  if (old?.trust && keepsOwnCa(old, network)) return old.trust;
  return { caFile: '', caFolder: SYSTEM_CA_PATH };
}

function isSystemTrust({ caFile, caFolder }: Trust): boolean {
  return !caFile && caFolder === SYSTEM_CA_PATH;
}
