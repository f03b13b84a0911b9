export type FindingKind =
  | 'missing'
  | 'changed'
  | 'retired'
  | 'permissions'
  | 'not-loaded'
  | 'disabled'
  | 'interrupted'
  | 'unconfirmed'
  | 'unmanaged'
  | 'radio'
  | 'unsupported'
  | 'option-unsupported'
  | 'not-comparable';

/** One difference between wanted and found. It never holds a secret. */
export interface Finding {
  kind: FindingKind;
  /** False when it is only for information. */
  drift: boolean;
  ssid?: string;
  /** For `changed`: the fields that differ. */
  fields?: string[];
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
