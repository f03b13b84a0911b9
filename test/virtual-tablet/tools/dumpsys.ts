import { lines } from '../android/dump-network.js';
import { dumpWifi } from '../android/dumpsys.js';
import type { Device } from '../device.js';
import { fail, type Tool } from './tool.js';

/** From 13 the Wi-Fi service gives up first, and says nothing. */
function timeoutNotice(api: number, seconds: number): string {
  if (api < 24 || api >= 33) return '';
  if (api < 26) return '\n*** SERVICE DUMP TIMEOUT EXPIRED ***\n\n';
  const limit = api < 28 ? `${seconds}s` : `${seconds * 1000}ms`;
  return `\n*** SERVICE 'wifi' DUMP TIMEOUT (${limit}) EXPIRED ***\n\n`;
}

function wifi(device: Device, seconds: number): string {
  const { android, config, faults } = device;
  device.dumps++;
  const { before, networks, after } = dumpWifi(android, config);
  if (!faults.dumpCutOff) return [before, ...networks, after].join('');
  if (faults.dumpCutOff !== true) faults.dumpCutOff--;
  const half = networks.slice(0, networks.length >> 1);
  return [before, ...half, timeoutNotice(config.api, seconds)].join('');
}

function battery({ config, link }: Device): string {
  const fields = {
    'AC powered': false,
    'USB powered': link.plugged,
    'Wireless powered': false,
    status: 2,
    present: true,
    level: config.battery,
    scale: 100,
    voltage: 4100,
  };
  return lines(
    'Current Battery Service state:',
    ...Object.entries(fields).map(([name, value]) => `  ${name}: ${value}`),
  );
}

function power({ config }: Device): string {
  const field = config.maker === 'samsung' ? 'getWakefulnessLocked()' : 'mWakefulness';
  const wakefulness = `  ${field}=${config.awake ? 'Awake' : 'Asleep'}`;
  return lines(
    'POWER MANAGER (dumpsys power)',
    '',
    'Power Manager State:',
    wakefulness,
    '  mWakefulnessChanging=false',
  );
}

const SERVICES: Record<string, typeof wifi> = { wifi, battery, power };

export const dumpsys: Tool = async ({ args }, device) => {
  const timed = args[0] === '-t' && device.config.api >= 24;
  const seconds = timed ? Number(args[1]) : 10;
  const service = args[timed ? 2 : 0];
  if (!Number.isInteger(seconds) || seconds <= 0)
    return fail(`Error: invalid timeout number: '${args[1]}'`, 255);
  if (service === 'wifi' && !(await device.android.queue.drains())) return {};
  const dump = device.android.framework === 'up' ? SERVICES[service ?? ''] : undefined;
  return dump ? { out: dump(device, seconds) } : fail(`Can't find service: ${service}`, 0);
};
