import { type Command, Option } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { plural } from '../../common/text.js';
import { inFetchOrder } from '../../tablets/lacking.js';
import { actor, withServices } from '../context.js';
import { groupList, type JsonOption, jsonOption } from '../options.js';
import { COLUMN_SETS, printDetail, printDevices } from '../print/devices.js';
import { note, print, printJson, warn } from '../print/output.js';
import { warnOfStations } from '../print/stations.js';
import type { Services } from '../services.js';
import { addDeviceFiles } from './devices-files.js';
import { addDeviceLifecycle } from './devices-lifecycle.js';

export function addDevices(program: Command): void {
  const devices = program
    .command('devices')
    .description('list, find, name, group and retire tablets');
  devices
    .command('list', { isDefault: true })
    .description('list tablets, attached or not')
    .option('--inventory', "show each one's Wi-Fi MAC address, battery and root")
    .option('--bring-in', 'only those that are away and not in sync, the one that lacks most first')
    .addOption(jsonOption())
    .action((options: ListOptions) => withServices((services) => list(services, options)));

  devices
    .command('show')
    .description("show a tablet's inventory, its last findings and its backups")
    .argument('<id>')
    .addOption(jsonOption())
    .action((id: string, { json }: JsonOption) =>
      withServices(async (services) => {
        const device = await services.devices.get(id);
        const backups = await services.backups.list(device.id);
        if (json) printJson({ ...device, backups });
        else printDetail(device, backups);
      }),
    );

  devices
    .command('identify')
    .description("blink a tablet's screen, to find it among the others")
    .argument('<id>')
    .addOption(jsonOption())
    .action((id: string, { json }: JsonOption) =>
      withServices(async ({ identify }) => {
        const identified = await identify.identify(id);
        if (json) printJson(identified);
        else print(`${identified.id}: ${identified.message}`);
      }),
    );

  devices
    .command('set')
    .description("set a tablet's name, its note, its groups, or whether root is used")
    .argument('<id>')
    .option('--name <name>', '--name= removes the name')
    .option('--note <text>', 'such as who has it; --note= removes the note')
    .option(
      '--group <group>',
      'replace its groups; may be repeated, and --group= means none',
      groupList,
    )
    .addOption(
      new Option('--without-root <yes|no>', 'whether to work on it without root').choices([
        'yes',
        'no',
      ]),
    )
    .addOption(jsonOption())
    .action((id: string, options: SetOptions) =>
      withServices((services) => set(services, id, options)),
    );

  devices
    .command('forget')
    .description("drop tablets' records and backups; the tablets keep their networks")
    .argument('<id...>')
    .addOption(jsonOption())
    .action((ids: string[], { json }: JsonOption) =>
      withServices(async (services) => {
        const before = await services.devices.listStored();
        const forgotten = await services.devices.forget(ids, actor());
        for (const { id, forgetWarning } of before)
          if (forgetWarning && forgotten.includes(id)) warn(`${id}: ${forgetWarning}`);
        if (json) printJson({ forgotten: ids.length === 1 ? forgotten[0] : forgotten });
        else for (const serial of forgotten) print(`forgot ${serial}`);
      }),
    );

  addDeviceLifecycle(devices);
  addDeviceFiles(devices);
}

interface ListOptions extends JsonOption {
  inventory?: boolean;
  bringIn?: boolean;
}

interface SetOptions extends JsonOption {
  name?: string;
  note?: string;
  group?: string[];
  withoutRoot?: 'yes' | 'no';
}

async function list(services: Services, { inventory, bringIn, json }: ListOptions): Promise<void> {
  const { devices, stations } = await services.devices.listWithStations();
  warnOfStations(stations);
  const views = bringIn ? inFetchOrder(devices.filter((view) => view.bringIn)) : devices;
  if (json) printJson(views);
  else if (devices.length === 0)
    note('No tablet is attached or known. Plug one in, with USB debugging on.');
  else if (views.length === 0) note('Every tablet that is away is in sync.');
  else printDevices(views, COLUMN_SETS[inventory ? 'inventory' : bringIn ? 'bringIn' : 'usual']);

  const away = devices.filter((view) => view.bringIn).length;
  if (away > 0 && !bringIn && !json) {
    note(`${plural(away, 'tablet')} to bring in: "wifleet devices --bring-in" lists them.`);
  }
}

async function set(
  { devices, catalogue }: Services,
  id: string,
  { name, note: text, group, withoutRoot, json }: SetOptions,
): Promise<void> {
  if (name === undefined && text === undefined && !group && !withoutRoot)
    throw new WifleetError('INVALID_INPUT', 'Give --name, --note, --group or --without-root.');
  const device = await devices.set(
    id,
    {
      name,
      note: text,
      groups: group,
      withoutRoot: withoutRoot && withoutRoot === 'yes',
    },
    actor(),
  );
  const { groups } = await catalogue.current();
  for (const empty of device.groups.filter((one) => !groups.includes(one))) {
    warn(`No network is in the group "${empty}" yet.`);
  }
  if (json) printJson(device);
  else print(`${device.id}: saved; it gets ${plural(device.wantedNetworks, 'network')}`);
}
