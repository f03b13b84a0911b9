import { gzipSync } from 'node:zlib';
import {
  Constructed,
  Integer,
  ObjectIdentifier,
  OctetString,
  Sequence,
  Set as Asn1Set,
} from 'asn1js';
import toBinaryPlist from 'bplist-creator';
import { textCell, workbook } from './importing.js';

/** Each writer follows its format's specification, and shares no code with the reader. */
export interface Plain {
  name: string;
  password: string;
  hidden: boolean;
}

const xml = (text: string) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const hex = (text: string) => Buffer.from(text).toString('hex').toUpperCase();

export function windowsProfile(ssidConfig: string, security: string, rest = '') {
  return `<WLANProfile xmlns="http://www.microsoft.com/networking/WLAN/profile/v1">
  <name>A label</name><SSIDConfig>${ssidConfig}</SSIDConfig>${rest}
  <MSM><security>${security}</security></MSM>
</WLANProfile>`;
}

export function windowsKey(
  authentication: string,
  key: string,
  { cipher = 'AES', more = '' } = {},
) {
  return `<authEncryption><authentication>${authentication}</authentication><encryption>${cipher}</encryption>${more}</authEncryption>
  <sharedKey><protected>false</protected><keyMaterial>${xml(key)}</keyMaterial></sharedKey>`;
}

export function windowsPersonal({ name, password, hidden }: Plain) {
  const ssid = `<SSID><hex>${hex(name)}</hex><name>${xml(name)}</name></SSID><nonBroadcast>${hidden}</nonBroadcast>`;
  return windowsProfile(ssid, windowsKey('WPA2PSK', password));
}

export function xmlPlist(top: object) {
  const write = (value: unknown): string => {
    if (typeof value === 'boolean') return `<${value}/>`;
    if (typeof value === 'number') return `<integer>${value}</integer>`;
    if (typeof value === 'string') return `<string>${xml(value)}</string>`;
    if (Buffer.isBuffer(value)) return `<data>\n${value.toString('base64')}\n</data>`;
    if (Array.isArray(value)) return `<array>${value.map(write).join('\n')}</array>`;
    const pairs = Object.entries(value as object).map(
      ([key, inner]) => `<key>${key}</key>${write(inner)}`,
    );
    return `<dict>${pairs.join('\n')}</dict>`;
  };
  return `<?xml version="1.0"?>\n<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "PropertyList-1.0.dtd">\n<plist>${write(top)}</plist>`;
}

export function appleProfile(...payloads: object[]) {
  const PayloadContent = payloads.map((payload) => ({
    PayloadType: 'com.apple.wifi.managed',
    ...payload,
  }));
  return { PayloadType: 'Configuration', PayloadContent };
}

/** CMS with no signer. A streaming signer cuts the content into pieces, and states no lengths. */
export function signed(content: Buffer, isStreamed = false) {
  const octets = (bytes: Buffer) => new OctetString({ valueHex: new Uint8Array(bytes) });
  const lenBlock = { isIndefiniteForm: isStreamed };
  const tagged = (inner) =>
    new Constructed({ idBlock: { tagClass: 3, tagNumber: 0 }, lenBlock, value: [inner] });
  const sequence = (...value) => new Sequence({ lenBlock, value });
  const pkcs7 = (kind: number) => new ObjectIdentifier({ value: `1.2.840.113549.1.7.${kind}` });
  const pieces = [content.subarray(0, 100), content.subarray(100)].map(octets);
  const data = isStreamed
    ? new OctetString({ value: pieces, isIndefiniteForm: true })
    : octets(content);
  const body = sequence(
    new Integer({ value: 1 }),
    new Asn1Set(),
    sequence(pkcs7(1), tagged(data)),
    new Asn1Set(),
  );
  return Buffer.from(sequence(pkcs7(2), tagged(body)).toBER());
}

export function onc(networks: object[], Certificates: object[] = []) {
  const NetworkConfigurations = networks.map((network, index) => ({
    GUID: `g${index}`,
    Name: 'A label',
    Type: 'WiFi',
    ...network,
  }));
  return { Type: 'UnencryptedConfiguration', NetworkConfigurations, Certificates };
}

export function eapConfig(methods: string, names = ['eduroam']) {
  const places = names.map((name) => `<IEEE80211><SSID>${xml(name)}</SSID></IEEE80211>`);
  return `<EAPIdentityProviderList><EAPIdentityProvider><AuthenticationMethods>${methods}</AuthenticationMethods>
  <CredentialApplicability>${places.join('')}<IEEE80211><ConsortiumOID>001122</ConsortiumOID></IEEE80211></CredentialApplicability>
  </EAPIdentityProvider></EAPIdentityProviderList>`;
}

export function eapMethod(type: number, inner: string, server: string, client = '') {
  return `<AuthenticationMethod><EAPMethod><Type>${type}</Type></EAPMethod><ServerSideCredential>${server}</ServerSideCredential>
  <ClientSideCredential>${client}</ClientSideCredential><InnerAuthenticationMethod>${inner}</InnerAuthenticationMethod></AuthenticationMethod>`;
}

const apple = (list: Plain[]) =>
  appleProfile(
    ...list.map(({ name, password, hidden }) => ({
      SSID_STR: name,
      EncryptionType: 'WPA2',
      Password: password,
      HIDDEN_NETWORK: hidden,
    })),
  );
const oncOf = (list: Plain[]) =>
  onc(
    list.map(({ name, password, hidden }) => ({
      WiFi: { SSID: name, Security: 'WPA-PSK', Passphrase: password, HiddenSSID: hidden },
    })),
  );
const cellsOf = (list: Plain[]) => [
  ['ssid', 'password', 'hidden'],
  ...list.map(({ name, password, hidden }) => [name, password, String(hidden)]),
];
const ENROL = 'android.app.extra.PROVISIONING_WIFI_';
const glib = (text: string) => text.replaceAll('\\', '\\\\').replace(/^ /, '\\s');
const zxing = (text: string) => text.replace(/[\\;,:"]/g, '\\$&');

export const WRITERS: Record<string, (list: Plain[]) => string | Buffer> = {
  windows: (list) =>
    `<WLANPolicy><profileList>${list.map(windowsPersonal).join('\r\n')}</profileList></WLANPolicy>`,
  onc: (list) => JSON.stringify(oncOf(list), null, 1),
  'onc as a string in a policy': (list) =>
    JSON.stringify({ openNetworkConfiguration: JSON.stringify(oncOf(list)) }),
  mobileconfig: (list) => xmlPlist(apple(list)),
  'binary mobileconfig': (list) => toBinaryPlist(apple(list)),
  'signed mobileconfig': (list) =>
    signed(Buffer.from(xmlPlist(apple(list))), list.length % 2 === 0),
  keyfile: (list) =>
    list
      .map(({ name, password, hidden }) => {
        const ssid = hidden
          ? `${[...Buffer.from(name)].join(';')};`
          : glib(name.replaceAll(';', '\\;'));
        return `[connection]\nid=A label\n[wifi]\nhidden=${hidden}\nssid=${ssid}\n[wifi-security]\nkey-mgmt=wpa-psk\npsk=${glib(password)}\n`;
      })
      .join('\n'),
  qr: (list) =>
    list
      .map(
        ({ name, password, hidden }) =>
          `WIFI:P:${zxing(password)};H:${hidden};S:${zxing(name)};T:WPA;;`,
      )
      .join('\r\n'),
  'json list': (list) =>
    JSON.stringify({
      networks: list.map(({ name, password, hidden }) => ({ ssid: name, password, hidden })),
    }),
  'packed json list': (list) => gzipSync(WRITERS['json list'](list)),
  'enrolment codes': (list) =>
    list
      .map(({ name, password, hidden }) =>
        JSON.stringify({
          [`${ENROL}SSID`]: name,
          [`${ENROL}PASSWORD`]: password,
          [`${ENROL}HIDDEN`]: hidden,
        }),
      )
      .join('\n'),
  conf: (list) =>
    list
      .map(
        ({ name, password, hidden }) =>
          `network={\n\tssid=${hex(name)}\n\tscan_ssid=${Number(hidden)}\n\tpsk="${password}"\n}\n`,
      )
      .join(''),
  store: (list) => {
    const entries = list.map(
      ({ name, password, hidden }) => `<Network><WifiConfiguration>
<string name="ConfigKey">"${xml(name)}"WPA_PSK</string>
<string name="SSID">"${xml(name)}"</string>
<string name="PreSharedKey">"${xml(password)}"</string>
<boolean name="HiddenSSID" value="${hidden}" />
<byte-array name="AllowedKeyMgmt" num="1">02</byte-array>
</WifiConfiguration></Network>`,
    );
    return `<WifiConfigStoreData><int name="Version" value="1" /><NetworkList>${entries.join('\n')}</NetworkList></WifiConfigStoreData>`;
  },
  csv: (list) =>
    cellsOf(list)
      .map((row) => `${row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()}\r\n`)
      .join(''),
  xlsx: (list) => {
    const [titles, ...rows] = cellsOf(list);
    return workbook(
      rows.map((row) => `<row>${row.map(xml).map(textCell).join('')}</row>`).join(''),
      { titles },
    );
  },
  'eap-config': (list) =>
    eapConfig(
      eapMethod(
        25,
        '',
        '<ServerID>example.edu</ServerID>',
        `<UserName>me</UserName><Password>${xml(list[0].password)}</Password>`,
      ),
      list.map(({ name }) => name),
    ),
};
