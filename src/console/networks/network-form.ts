import type {
  EapMethod,
  FieldProblem,
  NetworkPatch,
  NetworkView,
  Phase2Method,
  Security,
} from '../api/types';
import { withCure } from '../lib/cures';
import { splitGroups } from '../lib/format';
import { hasPassword, isEnterprise } from './network-words';

export interface NetworkForm {
  ssid: string;
  security: Security;
  /** Empty keeps the stored one. */
  password: string;
  hidden: boolean;
  priority: string;
  groups: string;
  note: string;
  eapMethod: EapMethod;
  identity: string;
  anonymousIdentity: string;
  phase2: Phase2Method;
  domain: string;
}

/** The props that tie a control to one field of the form. */
export type Bind = <K extends keyof NetworkForm>(
  field: K,
) => {
  label: string;
  value: NetworkForm[K];
  error?: string;
  onChange: (value: NetworkForm[K]) => void;
};

export function errorOfField(problems: FieldProblem[], field: string): string | undefined {
  const problem = problems.find((one) => one.field === field);
  return problem && withCure(problem);
}

export function toForm(network: NetworkView | undefined): NetworkForm {
  return {
    ssid: network?.ssid ?? '',
    security: network?.security ?? 'wpa2',
    password: '',
    hidden: network?.hidden ?? false,
    priority: String(network?.priority ?? 0),
    groups: network?.groups.join(', ') ?? '',
    note: network?.note ?? '',
    eapMethod: network?.eapMethod ?? 'peap',
    identity: network?.identity ?? '',
    anonymousIdentity: network?.anonymousIdentity ?? '',
    phase2: network?.phase2 ?? 'mschapv2',
    domain: network?.domain ?? '',
  };
}

/** For an edit, only what differs from the network as it was opened, so that a colleague's changes stay. */
export function touchedFields(form: NetworkForm, opened: NetworkView | undefined): NetworkPatch {
  const patch = toPatch(form);
  if (!opened) return patch;
  const untouched: Record<string, unknown> = toPatch(toForm(opened));
  return Object.fromEntries(
    Object.entries(patch).filter(
      ([field, value]) => JSON.stringify(value) !== JSON.stringify(untouched[field]),
    ),
  );
}

function toPatch(form: NetworkForm): NetworkPatch {
  const { ssid, security, password, hidden, priority, groups, note, ...eap } = form;
  return {
    ssid,
    security,
    hidden,
    note,
    priority: Number(priority),
    groups: splitGroups(groups),
    ...(hasPassword(security) && password !== '' && { password }),
    ...(isEnterprise(security) && eap),
  };
}
