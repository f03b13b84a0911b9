// wpa_supplicant's config.c and config_file.c as Android 5 to 7.1 build them.
// Text is latin1 throughout, so a character is a byte.

/** A network block: each value in the form that wpa_config_write gives it. */
export type Block = Record<string, string>;

export interface Conf {
  globals: string[];
  creds: string[];
  blocks: Block[];
  blobs: string[];
}

type Rule = (value: string) => string | null;

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', e: '\x1b' };

export function decodeString(value: string): string | null {
  if (/^".*"$/s.test(value)) return value.slice(1, -1);
  if (/^P".*"$/s.test(value)) {
    return value.slice(2, -1).replace(/\\(x[0-9a-fA-F]{1,2}|[0-7]{1,3}|.)/g, (_, code: string) => {
      if (/^x./.test(code)) return String.fromCharCode(parseInt(code.slice(1), 16));
      return /^[0-7]/.test(code) ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code);
    });
  }
  return /^([0-9a-f]{2})*$/i.test(value) ? Buffer.from(value, 'hex').toString('latin1') : null;
}

export function encodeString(bytes: string): string {
  return /^[ -~]*$/.test(bytes) ? `"${bytes}"` : Buffer.from(bytes, 'latin1').toString('hex');
}

const sized =
  (fits: (length: number) => boolean): Rule =>
  (value) => {
    const bytes = decodeString(value);
    return bytes !== null && fits(bytes.length) ? encodeString(bytes) : null;
  };
const matching =
  (pattern: RegExp): Rule =>
  (value) =>
    pattern.test(value) ? value : null;
const words =
  (allowed: string): Rule =>
  (value) => {
    const given = value.split(/[ \t]+/);
    const known = allowed.split(' ');
    if (!given.every((word) => known.includes(word))) return null;
    return known.filter((word) => given.includes(word)).join(' ');
  };
const text = sized(() => true);
const integer = matching(/^-?\d+$/);
const all = (names: string, rule: Rule) => names.split(' ').map((name) => [name, rule] as const);

/** In the order that they are written. */
const FIELDS = new Map<string, Rule>([
  ['ssid', sized((length) => length <= 32)],
  ['scan_ssid', matching(/^[01]$/)],
  ['bssid', matching(/^(any|([0-9a-f]{2}:){5}[0-9a-f]{2})$/i)],
  ['psk', matching(/^(".{8,63}"|[0-9a-f]{64})$/is)],
  ['proto', words('WPA RSN WPA2 OSEN')],
  [
    'key_mgmt',
    words('WPA-PSK WPA-EAP IEEE8021X NONE WPA-NONE FT-PSK FT-EAP WPA-PSK-SHA256 WPA-EAP-SHA256'),
  ],
  ['pairwise', words('CCMP GCMP TKIP NONE')],
  ['group', words('CCMP GCMP TKIP WEP104 WEP40 GTK_NOT_USED')],
  ['auth_alg', words('OPEN SHARED LEAP')],
  ['bgscan', text],
  ...all('scan_freq freq_list', matching(/^[\d ]+$/)),
  ['eap', words("PEAP TLS TTLS PWD SIM AKA AKA' MD5 MSCHAPV2 GTC OTP LEAP FAST")],
  ...all('identity anonymous_identity', text),
  ['password', (value) => (/^hash:[0-9a-f]{32}$/i.test(value) ? value : text(value))],
  ...all('ca_cert ca_path client_cert private_key private_key_passwd subject_match', text),
  ...all('altsubject_match domain_suffix_match domain_match ca_cert2 client_cert2', text),
  ...all('private_key2 private_key2_passwd phase1 phase2 pcsc pin engine_id key_id', text),
  ...all('engine eapol_flags', integer),
  ...all(
    'wep_key0 wep_key1 wep_key2 wep_key3',
    sized((length) => [5, 13, 16].includes(length)),
  ),
  ...all('wep_tx_keyidx priority', integer),
  ['pac_file', text],
  ...all('ocsp sim_num mode frequency proactive_key_caching disabled ieee80211w', integer),
  ['id_str', text],
]);
const ZERO_BY_DEFAULT = ['scan_ssid', 'engine', 'wep_tx_keyidx', 'priority', 'mode', 'disabled'];

const GLOBAL =
  /^(ctrl_interface(_group)?|update_config|eapol_version|ap_scan|fast_reauth|disable_scan_offload|driver_param|device_(name|type)|manufacturer|model_(name|number)|serial_number|config_methods|uuid|os_version|country|pmf|okc|external_sim|tdls_external_control|interworking|hs20|auto_interworking|persistent_reconnect|wowlan_triggers|(p2p|wps|bss)_\w+)=/;

function stripComment(raw: string): string {
  const line = raw.replace(/^[ \t\r]+/, '');
  if (line.startsWith('#')) return '';
  const closing = line.lastIndexOf('"');
  const hash = line.indexOf('#', closing > line.indexOf('"') ? closing : 0);
  return (hash < 0 ? line : line.slice(0, hash)).replace(/[ \t\r]+$/, '');
}

function parseBlock(lines: string[], api: number): Block | null {
  const block: Block = {};
  for (const line of lines) {
    const [, name = '', given = ''] = /^([^=]*)=(.*)$/s.exec(line) ?? [];
    if (given === 'NULL' && FIELDS.has(name)) continue;
    const value = FIELDS.get(name)?.(given) ?? null;
    if (value === null) return null;
    if (name === 'psk' && api >= 23 && /[^ -~\x80-\xff]/.test(value)) return null;
    if (value !== '0' || !ZERO_BY_DEFAULT.includes(name)) block[name] = value;
  }
  const allowsPsk = (block.key_mgmt ?? 'WPA-PSK').includes('PSK');
  return allowsPsk && !block.psk ? null : block;
}

/** Android builds with WPA_IGNORE_CONFIG_ERRORS: what is wrong is dropped without a word. */
export function parseConf(bytes: Buffer, api: number): Conf {
  const conf: Conf = { globals: [], creds: [], blocks: [], blobs: [] };
  let opener: string | null = null;
  let body: string[] = [];
  for (const raw of bytes.toString('latin1').split('\n')) {
    const line = stripComment(raw.slice(0, opener ? 1999 : 511));
    if (!line) continue;
    if (opener === null) {
      if (/^(network|cred|blob-base64-.+)=\{$/.test(line)) [opener, body] = [line, []];
      else if (GLOBAL.test(line)) conf.globals.push(line);
    } else if (line !== '}') {
      body.push(line);
    } else {
      const block = opener === 'network={' && parseBlock(body, api);
      if (block) conf.blocks.push(block);
      if (opener === 'cred={') conf.creds.push([opener, ...body].join('\n\t'));
      if (opener.startsWith('blob')) conf.blobs.push([opener, ...body].join('\n'));
      opener = null;
    }
  }
  return conf;
}

export function renderConf({ globals, creds, blocks, blobs }: Conf): Buffer {
  const order = [...FIELDS.keys()];
  const networks = blocks.map((block) => {
    const lines = order.filter((name) => block[name]).map((name) => `${name}=${block[name]}`);
    return ['network={', ...lines].join('\n\t');
  });
  const sections = [...creds, ...networks, ...blobs].map((section) => `\n${section}\n}\n`);
  return Buffer.from([...globals.map((line) => `${line}\n`), ...sections].join(''), 'latin1');
}
