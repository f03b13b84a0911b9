import { type Command, Option } from 'commander';
import { nameSome } from '../../common/text.js';
import type { NetworkHealth } from '../../network-health/health.service.js';
import { withServices } from '../context.js';
import { EXIT } from '../exit.js';
import { type JsonOption, jsonOption } from '../options.js';
import { withCure } from '../print/cures.js';
import { localTime, note, print, printJson, printRaw, printTable } from '../print/output.js';

interface Options extends JsonOption {
  group?: string;
  csv?: boolean;
  all?: boolean;
}

/** What needs the admin comes last, where a long list leaves it on the screen. */
const STATES: NetworkHealth['state'][] = ['untried', 'works', 'refused'];

const FEW_UNTRIED = 20;

export function addNetworksHealth(networks: Command): void {
  networks
    .command('health')
    .description('which networks tablets joined, and which refused them; exits with 2 if any did')
    .option('--group <group>', 'only the networks in this group')
    .option('--all', 'list the untried networks too, however many')
    .addOption(new Option('--csv', 'print it as CSV, without secrets').conflicts('json'))
    .addOption(jsonOption())
    .action(({ group, all, csv, json }: Options) =>
      withServices(async ({ health }) => {
        const list = await health.list({ group });
        if (json) printJson(list);
        else if (csv) printRaw(await health.toCsv(list));
        else printHealth(list, all);
        if (list.some(({ state }) => state === 'refused')) process.exitCode = EXIT.differs;
      }),
    );
}

function printHealth(list: NetworkHealth[], all = false): void {
  if (list.length === 0) return note('No networks. Add some with "wifleet import FILE".');
  const inState = (wanted: NetworkHealth['state']): NetworkHealth[] =>
    list.filter(({ state }) => state === wanted);
  const untried = inState('untried').length;
  const listsUntried = all || untried <= FEW_UNTRIED || untried === list.length;
  printTable(
    ['ssid', 'state', 'since', 'tablets', 'why'],
    STATES.filter((state) => listsUntried || state !== 'untried')
      .flatMap(inState)
      .map((network) => [
        network.ssid,
        network.state,
        network.since ? localTime(network.since) : '',
        nameSome(witnessesOf(network)),
        [network.reason, network.problem].filter(Boolean).join('; '),
      ]),
  );
  const refused = inState('refused').length;
  print();
  print(
    `${refused} refused, ${inState('works').length} working, ${untried} untried${listsUntried ? '' : ' (--all lists them)'}`,
  );
  if (refused > 0)
    note('Correct each with "wifleet networks set SSID", and provision the tablets.');
  for (const { ssid, tablets } of list) {
    for (const { serial, name } of tablets.filter(({ suspect }) => suspect)) {
      const message = `${name ?? serial} was refused by "${ssid}", and may hold a mistyped password.`;
      note(withCure({ message, cure: { code: 'provision', tablet: serial } }));
    }
  }
  if (list.every(({ tablets }) => tablets.length === 0))
    note(
      'Tablets tell what they have joined when they are read. Plug them in, and run "wifleet audit".',
    );
}

/** Of a refused network, those that once joined it would only mislead. */
function witnessesOf({ state, tablets }: NetworkHealth): string[] {
  return tablets
    .filter(({ verdict }) => (verdict === 'refused') === (state === 'refused'))
    .map(({ name, serial }) => name ?? serial);
}
