// The adb server's side of one client connection (SERVICES.TXT).
import type { Socket } from 'node:net';
import { features, openService } from './services.js';
import { ConnectionClosed, readBytes, words } from './sockets.js';
import {
  devPath,
  listTransports,
  pickTransport,
  Refusal,
  requireOnline,
  type Transport,
} from './transports.js';

export interface Host {
  transports(): Transport[];
  /** Calls back now and at every change, until the socket closes. */
  track(socket: Socket, notify: () => void): void;
}

const PROTOCOL_VERSION = '0029';
const SWITCH =
  /^host:(?:transport-id:(?<id>\d+)|(?:transport|tport:serial):(?<name>.*)|transport-any|tport:any)$/s;
const QUERY =
  /^(?:host|host-serial:(?<name>.*)|host-transport-id:(?<id>\d+)):(?<query>features|get-state|get-serialno|get-devpath)$/s;

function sized(text: string): string {
  return Buffer.byteLength(text).toString(16).padStart(4, '0') + text;
}

async function readRequest(socket: Socket): Promise<string> {
  const size = parseInt((await readBytes(socket, 4)).toString(), 16);
  if (!(size > 0)) throw new ConnectionClosed();
  return (await readBytes(socket, size)).toString();
}

function answerQuery(request: string, host: Host): string {
  if (request === 'host:version') return PROTOCOL_VERSION;
  if (request === 'host:host-features') return 'shell_v2,cmd';
  if (/^host:devices(-l)?$/.test(request))
    return listTransports(host.transports(), request.endsWith('-l'));
  const target = QUERY.exec(request)?.groups;
  if (!target) throw new Refusal('unknown host service');
  const transport = pickTransport(host.transports(), target);
  requireOnline(transport);
  const { device } = transport;
  if (target.query === 'features') return features(device);
  if (target.query === 'get-devpath') return devPath(transport) || 'unknown';
  return target.query === 'get-state' ? device.config.state : device.config.address;
}

async function serveDevice(socket: Socket, request: string, host: Host): Promise<void> {
  const transport = pickTransport(host.transports(), SWITCH.exec(request)?.groups ?? {});
  requireOnline(transport);
  const id = request.startsWith('host:tport') ? [words(transport.id, 0)] : [];
  socket.write(Buffer.concat([Buffer.from('OKAY'), ...id]));
  const service = await readRequest(socket);
  if (!host.transports().some((current) => current.id === transport.id)) {
    throw new Refusal('device offline (no transport)');
  }
  await openService(transport.device, service, socket, {
    accept: () => socket.write('OKAY'),
    refuse: () => socket.end(`FAIL${sized('closed')}`).resume(),
  });
}

export async function serveClient(socket: Socket, host: Host): Promise<void> {
  try {
    const request = await readRequest(socket);
    if (SWITCH.test(request)) return await serveDevice(socket, request, host);
    socket.resume();
    if (!/^host:track-devices(-l)?$/.test(request))
      return void socket.end(`OKAY${sized(answerQuery(request, host))}`);
    socket.write('OKAY');
    host.track(socket, () =>
      socket.write(sized(listTransports(host.transports(), request.endsWith('-l')))),
    );
  } catch (error) {
    if (error instanceof Refusal) socket.end(`FAIL${sized(error.message)}`).resume();
    else if (error instanceof ConnectionClosed) socket.destroy();
    else throw error;
  }
}
