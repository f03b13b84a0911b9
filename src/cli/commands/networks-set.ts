import { type Command, Option } from 'commander';
import { WifleetError } from '../../common/errors.js';
import type { SetResult } from '../../networks/networks.service.js';
import { expiryDay } from '../../wifi/certificate.js';
import {
  EAP_METHODS,
  needsPassword,
  type Network,
  type NetworkPatch,
  type OptionName,
  PHASE2_METHODS,
  SECURITY_TYPES,
} from '../../wifi/network.js';
import { type Ssid, ssidFromHex, ssidLabel, toSsid } from '../../wifi/ssid.js';
import { actor, withServices } from '../context.js';
import { groupList, type JsonOption, jsonOption, wholeNumber } from '../options.js';
import {
  addPasswordFlags,
  askForPassword,
  type PasswordFlags,
  readPassword,
  refusePasswordArgument,
} from '../password.js';
import { withCure } from '../print/cures.js';
import { print, printJson, warn } from '../print/output.js';
import { addOptionFlags, readOptionFlags } from './networks-options.js';

interface Options extends Omit<NetworkPatch, 'groups' | OptionName>, PasswordFlags, JsonOption {
  group?: string[];
  hex?: boolean;
}

export function hexOption(): Option {
  return new Option('--hex', 'the SSID is given as its bytes in hex');
}

export function ssidArgument(text: string, isHex = false): Ssid {
  const ssid = isHex ? ssidFromHex(text) : toSsid(text);
  if (ssid !== undefined) return ssid;
  throw new WifleetError(
    'INVALID_INPUT',
    `"${text}" is not hex. Give two digits a byte, or leave out --hex.`,
  );
}

export function addNetworksSet(networks: Command): void {
  const command = networks
    .command('set')
    .description('add a network, or change the given fields of one; alone, it sets the password')
    .argument('<ssid>')
    .addOption(new Option('--security <type>').choices(SECURITY_TYPES));
  addPasswordFlags(command)
    .option('--hidden', 'the network does not announce its name')
    .option('--no-hidden', 'it does')
    .option(
      '--priority <n>',
      'higher is preferred, where Android still reads it',
      wholeNumber(0, 999_999),
    )
    .option(
      '--group <group>',
      'replace its groups; may be repeated, and --group= means none',
      groupList,
    )
    .option('--note <text>')
    .addOption(new Option('--eap-method <method>').choices(EAP_METHODS))
    .option('--identity <name>', 'EAP user name')
    .option('--anonymous-identity <name>', 'EAP outer identity')
    .addOption(new Option('--phase2 <method>', 'EAP inner method').choices(PHASE2_METHODS))
    .option('--domain <domain>', "the EAP server certificate's domain")
    .addOption(hexOption())
    .addOption(jsonOption())
    .action(setNetwork);
  addOptionFlags(command);
}

async function setNetwork(text: string, options: Options): Promise<void> {
  const { json, hex, group, passwordStdin, passwordFile, ...fields } =
    await readOptionFlags(options);
  refusePasswordArgument(fields);
  const ssid = ssidArgument(text, hex);
  const patch: NetworkPatch = { ...fields, ...(group && { groups: group }) };
  await withServices(async ({ catalogue, networks }) => {
    const stored = (await catalogue.current()).bySsid.get(ssid);
    if (passwordFile !== undefined) {
      patch.password = await readPassword(passwordFile);
    } else if (passwordStdin ?? lacksPassword(stored, patch)) {
      patch.password = await askForPassword(`"${ssidLabel(ssid)}"`);
    }
    const result = await networks.set(ssid, patch, actor());
    printWarnings(result);
    const { ca } = result.network;
    if (ca?.warning) warn(ca.warning);
    if (json) printJson(result);
    else printOutcome(result, patch);
  });
}

export function printWarnings({ warnings = [] }: SetResult): void {
  for (const warning of warnings) warn(withCure(warning));
}

function printOutcome({ outcome, network }: SetResult, { caCert }: NetworkPatch): void {
  print(`${outcome} "${network.ssid}"`);
  if (!caCert || !network.ca) return;
  for (const certificate of network.ca.certificates) {
    print(`CA "${certificate.subject}", valid until ${expiryDay(certificate)}`);
  }
}

function lacksPassword(stored: Network | undefined, patch: NetworkPatch): boolean {
  if (Object.keys(patch).length === 0) return true;
  return needsPassword(patch.security ?? stored?.security ?? 'wpa2') && !stored?.password;
}
