// Commands that talk to system_server, and so are dead while it is stopped.
import { ROOT } from '../android/disk.js';
import type { Config } from '../options.js';
import { untranslate } from '../shell/paths.js';
import { fail, print, type Reply, type Tool } from './tool.js';
import { wifiCommand } from './wifi-command.js';

const AIRPLANE_MODE = 'android.intent.action.AIRPLANE_MODE';

/** Before `cmd` took them over, these were Java programs that exit 0 whatever happens. */
export const needsFramework =
  (service: string, tool: Tool): Tool =>
  (call, device) => {
    if (device.android.framework === 'up') return tool(call, device);
    if (device.config.api < 26)
      return fail(`Error: can't connect to ${service}; is the system running?`, 0);
    return fail(`cmd: Can't find service: ${call.name === 'cmd' ? call.args[0] : service}`, 20);
  };

export const settings = needsFramework('settings', ({ args }, { android, config }) => {
  const [verb, namespace, key = '', value] = args;
  const table = namespace === 'global' ? android.switches.settings : {};
  if (verb === 'get' && key) return print(table[key] ?? 'null');
  if (verb === 'list' && config.api >= 23) {
    return print(
      ...Object.entries(table)
        .map((pair) => pair.join('='))
        .sort(),
    );
  }
  if (verb === 'put' && value !== undefined) table[key] = value;
  else if (verb === 'delete' && key) delete table[key];
  else return fail(`Invalid command: ${verb}`, config.api < 26 ? 0 : 255);
  if (key === 'wifi_scan_always_enabled') android.scanSettingChanged();
  return {};
});

export const am = needsFramework('activity', ({ args, uid }, { android, config }) => {
  if (args[0] !== 'broadcast') return fail(`Error: unknown command '${args[0]}'`);
  const action = args[args.indexOf('-a') + 1];
  const started = `Broadcasting: Intent { act=${action} }`;
  if (action !== AIRPLANE_MODE) android.broadcasts.push(args.map(untranslate));
  else if (uid === ROOT || config.api < 24) android.airplaneBroadcast();
  else {
    const denial = `Permission Denial: not allowed to send broadcast ${action} from uid=${uid}`;
    return {
      ...print(started),
      ...fail(`java.lang.SecurityException: ${denial}`, config.api < 26 ? 0 : 255),
    };
  }
  return print(started, 'Broadcast completed: result=0');
});

export const svc = needsFramework('wifi', ({ args: [service, verb], uid }, device) => {
  const { android, config } = device;
  if (service === 'power' && verb === 'reboot') void device.reboot();
  else if (service !== 'wifi' || (verb !== 'enable' && verb !== 'disable'))
    return fail('usage: svc wifi [enable|disable]');
  else if (uid === ROOT || config.api < 26 || !android.switches.airplane)
    android.setWifi(verb === 'enable');
  return {};
});

/** Google's Wi-Fi module has a package name of its own. The maker's value overlays Android's. */
function overlayLookup([name, resource]: string[], { api, cap, tellsCap }: Config): Reply {
  const ours = `com.${api >= 35 ? 'google.' : ''}android.wifi.resources`;
  const isKnown =
    name === ours && resource === `${ours}:integer/config_wifiMaxNumWifiConfigurations`;
  if (!isKnown || !tellsCap || api < 31)
    return fail(`Error: failed to get resources for package ${name} for user 0`);
  return print(cap === Infinity ? '-1' : `@integer/max_networks -> ${cap}`);
}

export const cmd = needsFramework('cmd', (call, device) => {
  const { android, config } = device;
  const [service, verb, value] = call.args;
  if (service === 'connectivity' && verb === 'airplane-mode' && config.api >= 28) {
    if (!value)
      return print(android.switches.settings.airplane_mode_on === '1' ? 'enabled' : 'disabled');
    if (value !== 'enable' && value !== 'disable')
      return fail('usage: airplane-mode [enable|disable]', 255);
    android.setAirplane(value === 'enable');
    return {};
  }
  if (service === 'overlay' && verb === 'lookup' && config.api >= 30)
    return overlayLookup(call.args.slice(2), config);
  if (service === 'wifi' && config.api >= 30) return wifiCommand(call, device);
  return fail(
    config.api < 28 ? 'No shell command implementation.' : `Unknown command: ${verb}`,
    255,
  );
});

export const service: Tool = ({ args: [verb, name] }, { android }) =>
  verb === 'check'
    ? print(`Service ${name}: ${android.framework === 'up' ? 'found' : 'not found'}`)
    : fail(`service: unknown command ${verb}`, 10);
