import type { Command } from 'commander';
import { actor, withServices } from '../context.js';
import { type JsonOption, jsonOption } from '../options.js';
import { print, printJson } from '../print/output.js';
import { hexOption, printWarnings, ssidArgument } from './networks-set.js';

interface Options extends JsonOption {
  from: string;
  hex?: boolean;
  force?: boolean;
}

export function addNetworksAdopt(networks: Command): void {
  const command = (name: string): Command =>
    networks
      .command(name)
      .argument('<ssid>')
      .requiredOption('--from <id>', "the tablet's name or serial; it need not be attached")
      .addOption(hexOption())
      .addOption(jsonOption());

  command('adopt')
    .description('take the password with which a tablet has joined')
    .option('--force', "even if the catalogue's has changed since that one was found")
    .action((ssid: string, { hex, json, ...source }: Options) =>
      withServices(async ({ learned }) => {
        const result = await learned.adopt(ssidArgument(ssid, hex), source, actor());
        printWarnings(result);
        if (json) printJson(result);
        else print(`adopted the password of "${result.network.ssid}"; provision the other tablets`);
      }),
    );

  command('dismiss')
    .description("keep the catalogue's password, and stop asking about the one on a tablet")
    .action((ssid: string, { hex, json, from }: Options) =>
      withServices(async ({ learned }) => {
        await learned.dismiss(ssidArgument(ssid, hex), from, actor());
        if (json) printJson({ dismissed: ssid });
        else print(`dismissed; provision ${from} to give it your password again`);
      }),
    );
}
