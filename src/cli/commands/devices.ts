import type { Command } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { plural } from '../../common/text.js';
import type { DeviceDetail, DeviceView } from '../../devices/device.view.js';
import type { BackupView } from '../../provisioning/backups.service.js';
import { withServices } from '../context.js';
import { groupList, type JsonOption, jsonOption } from '../options.js';
import { localTime, note, print, printJson, printTable, warn } from '../print/output.js';
import { printFindings } from '../print/results.js';
import type { Services } from '../services.js';

export function addDevices(program: Command): void {
  const devices = program.command('devices').description('list, name and group tablets');
  devices
    .command('list', { isDefault: true })
    .description('list tablets, attached or not')
    .addOption(jsonOption())
    .action(({ json }: JsonOption) => withServices((services) => list(services, json)));

  devices
    .command('show')
    .description("show a tablet's last findings and its backups")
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
    .command('set')
    .description("set a tablet's name or groups")
    .argument('<id>')
    .option('--name <name>', '"" removes the name')
    .option('--group <group>', 'replace its groups; may be repeated, and "" means none', groupList)
    .addOption(jsonOption())
    .action((id: string, options: SetOptions) =>
      withServices((services) => set(services, id, options)),
    );

  devices
    .command('forget')
    .description("drop a tablet's record and backups; the tablet keeps its networks")
    .argument('<id>')
    .addOption(jsonOption())
    .action((id: string, { json }: JsonOption) =>
      withServices(async (services) => {
        const forgotten = await services.devices.forget(id);
        if (json) printJson({ forgotten });
        else print(`forgot ${forgotten}`);
      }),
    );
}

interface SetOptions extends JsonOption {
  name?: string;
  group?: string[];
}

async function list({ devices, stations }: Services, json = false): Promise<void> {
  const [views, health] = await Promise.all([devices.list(), stations.health()]);
  for (const message of health.flatMap(({ error, warning }) => error?.message ?? warning ?? []))
    warn(message);
  if (json) {
    printJson(views);
    return;
  }
  if (views.length === 0) {
    note('No tablet is attached or known. Plug one in, with USB debugging on.');
    return;
  }
  printDevices(views);
}

async function set(
  { devices, catalogue }: Services,
  id: string,
  { name, group, json }: SetOptions,
): Promise<void> {
  if (name === undefined && !group)
    throw new WifleetError('INVALID_INPUT', 'Give --name or --group.');
  const device = await devices.set(id, { name, groups: group });
  const { groups } = await catalogue.current();
  for (const empty of device.groups.filter((one) => !groups.includes(one))) {
    warn(`No network is in the group "${empty}" yet.`);
  }
  if (json) printJson(device);
  else print(`${device.id}: saved; it gets ${plural(device.wantedNetworks, 'network')}`);
}

function printDevices(views: DeviceView[]): void {
  printTable(
    ['id', 'name', 'model', 'android', 'state', 'groups', 'attached', 'checked'],
    views.map((view) => [
      view.id,
      view.name ?? '',
      view.model,
      view.release,
      view.state,
      view.groups.join(', '),
      view.attached
        ? `${view.station} ${view.usbPath ? `usb:${view.usbPath}` : view.address}`
        : 'no',
      localTime(view.checkedAt),
    ]),
  );
  for (const { id, error } of views) if (error) print(`${id} (${error.code}): ${error.message}`);
}

function printDetail(device: DeviceDetail, backups: BackupView[]): void {
  printDevices([device]);
  print();
  print(
    `It should hold ${plural(device.wantedNetworks, 'network')}. Last findings: ${device.findings.length}`,
  );
  printFindings(device.findings, true);
  if (backups.length === 0) return;
  print();
  printTable(
    ['backup before run', 'kind', 'taken', 'networks'],
    backups.map(({ runId, runKind, takenAt, networkCount }) => [
      runId,
      runKind,
      localTime(takenAt),
      String(networkCount),
    ]),
  );
}
