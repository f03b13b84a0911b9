// What adbd does with a stream, whichever front end opened it.
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '../android/disk.js';
import type { Device } from '../device.js';
import type { Request } from './request.js';
import { serveShell } from './shell-service.js';
import { serveSync } from './sync-service.js';

/** How a front end tells its client whether the stream opened. */
export interface Answer {
  accept(): void;
  refuse(): void;
}

type Service = (request: Request) => Promise<void>;

export const maxPayload = ({ toolApi }: Device) =>
  toolApi < 24 ? 4096 : toolApi < 28 ? 262_144 : 1_048_576;
export const features = ({ toolApi }: Device) => (toolApi < 24 ? '' : 'shell_v2,cmd');

async function serveRoot({ device, stream, done }: Request): Promise<void> {
  await done();
  if (device.adbdUid === ROOT) stream.end('adbd is already running as root\n');
  else if (!device.debuggable) stream.end('adbd cannot run as root in production builds\n');
  else stream.end('restarting adbd as root\n', () => device.restartAdbdAsRoot());
}

function findService(service: string, device: Device): Service | null {
  if (Buffer.byteLength(service) >= maxPayload(device) || device.config.state === 'sideload')
    return null;
  const [, name = '', argument = ''] = /^([^:]*):(.*)$/s.exec(service) ?? [];
  const [kind, ...options] = name.split(',');
  const legacy = device.toolApi < 24;
  // Only this root can tell adbd's raw terminal from a socket, so only it pays for a real one.
  const raw = !legacy && device.config.root === 'magisk28' ? 'raw-terminal' : 'raw';
  if (name === 'exec') return (request) => serveShell(request, argument, raw);
  if (kind === 'shell' && !(legacy && options.length > 0)) {
    const mode = options.includes('v2') ? 'v2' : legacy ? 'terminal' : raw;
    return (request) => serveShell(request, argument || 'sh', mode);
  }
  if (name === 'sync') return serveSync;
  if (name === 'root') return serveRoot;
  if (name !== 'reboot') return null;
  return async ({ stream, done }) => {
    await done();
    stream.end(() => void device.reboot(argument));
  };
}

export async function openService(
  device: Device,
  service: string,
  stream: Duplex,
  answer: Answer,
): Promise<void> {
  const { faults, config, link } = device;
  const index = device.requests.push(service) - 1;
  link.carry(stream);
  await faults.onRequest?.(index, service);
  if (config.requestMs > 0) await sleep(config.requestMs, null, { ref: false });
  if (stream.destroyed) return;
  if (faults.hang) return void stream.resume();
  const serve = findService(service, device);
  if (!serve) return answer.refuse();
  answer.accept();
  let reported = false;
  const done = async () => {
    if (reported) return;
    reported = true;
    await faults.afterRequest?.(index);
  };
  await serve({ device, stream, done });
}
