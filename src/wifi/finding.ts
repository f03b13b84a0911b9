export const FINDING_KINDS = [
  'missing',
  'changed',
  'joined-with-other-password',
  'retired',
  'permissions',
  'not-loaded',
  'disabled',
  'interrupted',
  'unconfirmed',
  'unmanaged',
  'radio',
  'unsupported',
  'option-unsupported',
  'not-comparable',
  'wpa3-only',
] as const;

export type FindingKind = (typeof FINDING_KINDS)[number];

/** One difference between wanted and found. It never holds a secret. */
export interface Finding {
  kind: FindingKind;
  /** False when it is only for information. */
  drift: boolean;
  ssid?: string;
  /** For `changed`: the fields that differ. */
  fields?: string[];
  /** For `unmanaged`: the catalogue has this network, but not for this tablet. */
  listed?: boolean;
  wanted: string;
  found: string;
}

export function driftCount(findings: readonly Finding[]): number {
  return findings.filter((finding) => finding.drift).length;
}

/** The labels of the networks that the tablet cannot take. */
export function unsupportedIn(findings: readonly Finding[]): Set<string | undefined> {
  return new Set(findings.filter(({ kind }) => kind === 'unsupported').map(({ ssid }) => ssid));
}
