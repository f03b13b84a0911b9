// The values that XmlUtil knows in each section, in the order that it writes them.
import { BrokenStore, find, value, type Element } from './xml.js';

/** A default of undefined is written as null; OPTIONAL values are written only when present. */
type Row = [name: string, type: string, initial?: string, since?: number, until?: number];
const OPTIONAL = 'optional';

const rows = (names: string, type: string, initial?: string, since?: number, until?: number) =>
  names.split(' ').map((name): Row => [name, type, initial, since, until]);

const SCHEMA: Record<string, Row[]> = {
  WifiConfiguration: [
    ...rows('ConfigKey SSID BSSID PreSharedKey', 'string'),
    ['WEPKeys', 'string-array'],
    ['WEPTxKeyIndex', 'int', '0'],
    ...rows('HiddenSSID RequirePMF', 'boolean', 'false'),
    ...rows('AllowedKeyMgmt AllowedProtocols AllowedAuthAlgos', 'byte-array', ''),
    ...rows('AllowedGroupCiphers AllowedPairwiseCiphers', 'byte-array', ''),
    ...rows('AllowedGroupMgmtCiphers AllowedSuiteBCiphers', 'byte-array', '', 29),
    ['Shared', 'boolean', 'true'],
    ...rows('AutoJoinEnabled Trusted', 'boolean', 'true', 30),
    ['Priority', 'int', '0', 34],
    ...rows('DeletionPriority NumRebootsSinceLastUse', 'int', '0', 31),
    ...rows('RepeaterEnabled IsRestricted', 'boolean', 'false', 33),
    ...rows('SendDhcpHostname EnableWifi7', 'boolean', 'true', 34),
    ['SecurityParamsList', 'SecurityParamsList', OPTIONAL, 31],
    ...rows('OemPaid OemPrivate CarrierMerged', 'boolean', 'false', 31),
    ['Status', 'int', '2'],
    ...rows('FQDN ProviderFriendlyName', 'string'),
    ['LinkedNetworksList', 'map'],
    ['DefaultGwMacAddress', 'string'],
    ...rows('ValidatedInternetAccess NoInternetAccessExpected MeteredHint', 'boolean', 'false'),
    ...rows('UserApproved NumAssociation', 'int', '0', 26, 29),
    ['MeteredOverride', 'int', '0', 27],
    ['UseExternalScores', 'boolean', 'false'],
    ['CreatorUid', 'int', '1000'],
    ['CreatorName', 'string', 'android.uid.system:1000'],
    ['CreationTime', 'string', undefined, 26, 29],
    ['LastUpdateUid', 'int', '-1'],
    ['LastUpdateName', 'string'],
    ['LastConnectUid', 'int', '0'],
    ['IsLegacyPasspointConfig', 'boolean', 'false'],
    ['RoamingConsortiumOIs', 'long-array', '0'],
    ['RandomizedMacAddress', 'string', '02:00:00:00:00:00', 28],
    ['MacRandomizationSetting', 'int', '0', 29],
    ['PersistentMacRandomizationSeed', 'int', OPTIONAL, 36],
    ['CarrierId', 'int', '-1', 30],
    ['IsMostRecentlyConnected', 'boolean', 'false', 30],
    ['SubscriptionId', 'int', '-1', 31],
    ['SubscriptionGroup', 'string', OPTIONAL, 33],
    ['bssidAllowList', 'list', OPTIONAL, 33],
    ...rows('DppPrivateEcKey DppConnector DppCSignKey DppNetAccessKey', 'byte-array', '', 33),
  ],
  NetworkStatus: [
    ['SelectionStatus', 'string', 'NETWORK_SELECTION_ENABLED'],
    ['DisableReason', 'string', 'NETWORK_SELECTION_ENABLE'],
    ['ConnectChoice', 'string'],
    ['ConnectChoiceTimeStamp', 'long', '-1', 26, 29],
    ['ConnectChoiceRssi', 'int', '0', 31],
    ['HasEverConnected', 'boolean', 'false'],
    ['CaptivePortalNeverDetected', 'boolean', 'true', 31],
    ['HasEverValidatedInternetAccess', 'boolean', 'false', 34],
  ],
  WifiEnterpriseConfiguration: [
    ...rows('Identity AnonIdentity Password ClientCert CaCert SubjectMatch Engine', 'string', ''),
    ...rows('EngineId PrivateKeyId AltSubjectMatch DomSuffixMatch CaPath', 'string', ''),
    ['EapMethod', 'int', '-1'],
    ['Phase2Method', 'int', '0'],
    ...rows('PLMN Realm', 'string', ''),
    ['Ocsp', 'int', '0', 30],
    ['WapiCertSuite', 'string', '', 30],
    ...rows('AppInstalledRootCaCert AppInstalledPrivateKey', 'boolean', 'false', 31),
    ...rows('KeyChainAlias DecoratedIdentityPrefix', 'string', undefined, 31),
    ...rows('TrustOnFirstUse UserApproveNoCaCert', 'boolean', 'false', 33),
    ...rows('MinimumTlsVersion TofuDialogState TofuConnectionState', 'int', '0', 34),
  ],
};

export interface Build {
  api: number;
  version: number;
  vendorTags: string[];
  dashedKeys: boolean;
  encrypts: boolean;
}

/** A RuntimeException inside one entry: only that network is lost. */
export class BrokenEntry extends Error {}

function checkValue(element: Element, type: string): void {
  const { tag, attributes, children, text } = element;
  const primitive = ['int', 'long', 'boolean'].includes(type);
  if (tag !== type && (tag !== 'null' || primitive)) throw new BrokenEntry(`${tag} for ${type}`);
  const sound =
    tag === 'byte-array'
      ? text.length === 2 * Number(attributes.num)
      : tag === 'string-array'
        ? children.length === Number(attributes.num)
        : !['int', 'long'].includes(tag) || /^-?\d+$/.test(attributes.value ?? '');
  if (!sound) throw new BrokenStore(`bad value in ${attributes.name}`);
}

/** Checks a section as this build parses it, and gives it the values that the build writes. */
export function normalise(section: Element, { api, vendorTags }: Build): void {
  const schema = SCHEMA[section.tag];
  if (!schema) throw new BrokenStore(`unknown section ${section.tag}`);
  const known = schema.filter(
    ([, , , since = 26, until = Infinity]) => since <= api && api <= until,
  );
  const types = new Map(known.map(([name, type]) => [name, type]));
  const vendor: Element[] = [];
  for (const child of section.children) {
    const name = child.attributes.name ?? child.tag;
    const type = types.get(name);
    if (type) checkValue(child, type);
    else if (vendorTags.includes(name)) vendor.push(child);
    else if (api < 30) throw new BrokenStore(`unknown value ${name}`);
  }
  const values = known.flatMap(
    ([name, type, initial]) =>
      find(section, name) ?? (initial === OPTIONAL ? [] : value(type, name, initial)),
  );
  section.children = [...values, ...vendor];
}
