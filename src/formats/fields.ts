import { mapOptions } from '../wifi/options.js';
import type { ImportField } from './source.js';

/** Each field's own header, in the order of an export. */
export const FIELD_NAMES: Record<ImportField, string> = {
  ssid: 'ssid',
  password: 'password',
  security: 'security',
  hidden: 'hidden',
  priority: 'priority',
  groups: 'groups',
  note: 'note',
  eapMethod: 'eap_method',
  identity: 'identity',
  anonymousIdentity: 'anonymous_identity',
  phase2: 'phase2',
  domain: 'domain',
  ...mapOptions(({ column }) => column),
  ssidHex: 'ssid_hex',
  escaped: 'escaped',
};

export const IMPORT_FIELDS = Object.keys(FIELD_NAMES) as ImportField[];
