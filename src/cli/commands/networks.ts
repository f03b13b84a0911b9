import { type Command, Option } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { nameSome } from '../../common/text.js';
import { type NetworkView, toNetworkView } from '../../networks/network.view.js';
import type { NetworkQuery } from '../../networks/networks.service.js';
import type { ExposedNetwork } from '../../tablets/exposure.service.js';
import { OPTIONS, summariseOption } from '../../wifi/options.js';
import { toSsid } from '../../wifi/ssid.js';
import { actor, withServices } from '../context.js';
import { type JsonOption, jsonOption } from '../options.js';
import { note, print, printJson, printRaw, printTable, warn } from '../print/output.js';
import type { Services } from '../services.js';
import { addNetworksAdopt } from './networks-adopt.js';
import { addNetworksHealth } from './networks-health.js';
import { addNetworksSet, hexOption, printWarnings, ssidArgument } from './networks-set.js';

interface ListOptions extends NetworkQuery, JsonOption {
  showSecrets?: boolean;
  exposed?: boolean;
  csv?: boolean;
}

export function addNetworks(program: Command): void {
  const networks = program
    .command('networks')
    .description('list, set, rename and remove networks, and see which work');
  networks
    .command('list', { isDefault: true })
    .description('list the catalogue')
    .option('--group <group>', 'only the networks in this group')
    .option('--search <text>', 'only those with this in their SSID, groups or note')
    .option('--expiring', 'only those whose CA has expired, or will within 30 days')
    .addOption(
      new Option('--exposed', 'only those whose password a lost tablet may hold').conflicts(
        'showSecrets',
      ),
    )
    .addOption(
      new Option('--csv', 'with --exposed: print them as CSV, without secrets').conflicts('json'),
    )
    .option('--show-secrets', 'show passwords too; the history records that')
    .addOption(jsonOption())
    .action(({ json, showSecrets, exposed, csv, ...query }: ListOptions) =>
      withServices(async (services) => {
        if (exposed) return listExposed(services, query, { json, csv });
        if (csv) {
          const message = '--csv goes with --exposed. For all networks, run "wifleet export".';
          throw new WifleetError('INVALID_INPUT', message);
        }
        const views = showSecrets
          ? await services.secrets.list(query, actor())
          : (await services.networks.find(query)).map(toNetworkView);
        if (json) printJson(views);
        else if (views.length > 0) printNetworks(views, showSecrets === true);
        else if (Object.keys(query).length > 0) note('No network matches.');
        else note('No networks. Add some with "wifleet import FILE".');
      }),
    );

  addNetworksSet(networks);
  addNetworksAdopt(networks);

  networks
    .command('rename')
    .description("correct a network's name; the next provision replaces it on the tablets")
    .argument('<ssid>')
    .argument('<new-name>')
    .addOption(hexOption())
    .addOption(jsonOption())
    .action((text: string, name: string, { json, hex }: JsonOption & { hex?: boolean }) =>
      withServices(async (services) => {
        const options = { only: 'edit', renameTo: toSsid(name) } as const;
        const result = await services.networks.set(ssidArgument(text, hex), {}, actor(), options);
        printWarnings(result);
        if (json) printJson(result);
        else print(`${result.outcome === 'changed' ? 'renamed to' : 'unchanged'} "${name}"`);
      }),
    );

  networks
    .command('remove')
    .description('remove networks; the next provision takes them off the tablets')
    .argument('<ssid...>')
    .addOption(hexOption())
    .addOption(jsonOption())
    .action((ssids: string[], { json, hex }: JsonOption & { hex?: boolean }) =>
      withServices(async (services) => {
        const removed = await services.networks.remove(
          ssids.map((ssid) => ssidArgument(ssid, hex)),
          actor(),
        );
        if (json) printJson({ removed });
        else for (const ssid of removed) print(`removed "${ssid}"`);
      }),
    );

  addNetworksHealth(networks);
}

async function listExposed(
  { exposure }: Services,
  query: NetworkQuery,
  { json, csv }: ListOptions,
): Promise<void> {
  const list = await exposure.list(query);
  if (json) printJson(list);
  else if (csv) printRaw(await exposure.toCsv(list));
  else if (list.length === 0) note('No password is exposed.');
  else printExposed(list);
}

function printExposed(list: ExposedNetwork[]): void {
  printTable(
    ['ssid', 'groups', 'lost tablets', 'note'],
    list.map((view) => [
      view.ssid,
      view.groups.join(', '),
      nameSome(view.exposedBy.map(({ name, serial }) => name ?? serial)),
      view.note.replace(/\s+/g, ' '),
    ]),
  );
}

function printNetworks(views: NetworkView[], showSecrets: boolean): void {
  const options = OPTIONS.filter(({ name }) => views.some((view) => view[name] !== undefined));
  printTable(
    [
      'ssid',
      ...(showSecrets ? ['password'] : []),
      'security',
      'hidden',
      'priority',
      'groups',
      ...options.map(({ column }) => column),
      'note',
    ],
    views.map((view) => [
      view.ssid,
      ...(showSecrets ? [view.password ?? ''] : []),
      view.security,
      view.hidden ? 'yes' : 'no',
      String(view.priority),
      view.groups.join(', '),
      ...options.map(({ name }) => summariseOption(name, view)),
      view.note.replace(/\s+/g, ' '),
    ]),
  );
  for (const { ssid, ca } of views) if (ca?.warning) warn(`"${ssid}": ${ca.warning}`);
}
