import { createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import type { Device } from '../device.js';
import { TOOLS } from '../tools/index.js';
import { pause, type Call, type Reply } from '../tools/tool.js';
import { quote, untranslate } from './paths.js';
import { hostProgram } from './toolset.js';

/** bash reads a socket a byte at a time, so longer output is left to `cat`. */
const INLINE_LIMIT = 400;

/** Made once: every call ends in an abort, and a stack trace is costly. */
const KILLED = new Error('Killed');

function parseCall(request: Buffer, signal: AbortSignal): Call | null {
  const [count, uid, name = '', ...rest] = request.toString().split('\0');
  const umask = rest[Number(count)];
  if (!umask?.endsWith('\n')) return null;
  return { name, args: rest.slice(0, -1), uid: Number(uid), umask: parseInt(umask, 8), signal };
}

async function run(call: Call, device: Device): Promise<Reply> {
  const { slowTool, diskFull } = device.faults;
  device.commandLines.push([call.name, ...call.args.map(untranslate)]);
  device.wakeLocks.collect();
  // cp spends its time between the two halves of the file.
  if (slowTool?.name === call.name && call.name !== 'cp') await pause(slowTool.ms, call);
  call.signal.throwIfAborted();
  device.sandbox.disk.actAs(call.uid);
  const tool = TOOLS[call.name];
  if (tool) return tool(call, device);
  const refusal =
    'if [ -f /dev/stdout ]; then echo "cat: No space left on device" >&2; exit 1; fi; ';
  const program = quote(join(device.sandbox.toolFolder, call.name));
  return { script: `${diskFull && call.name === 'cat' ? refusal : ''}exec ${program} "$@" 19<&-` };
}

function send(socket: Socket, { script, stream, out = '', err = '', code = 0 }: Reply): void {
  if (script) {
    socket.write(`${script}\0`);
    if (stream) stream(socket);
    else socket.end();
    return;
  }
  const inline = out.length <= INLINE_LIMIT && !out.includes('\0');
  const last = err === '' && code === 0 ? 'exec ' : '';
  const print = inline ? `printf %s ${quote(out)}` : `${last}${quote(hostProgram('cat'))} <&19`;
  socket.end(`${print}; printf %s ${quote(err)} >&2; exit ${code}\0${inline ? '' : out}`);
}

/** Answers the shim, which stands in for every tool that needs the model. */
export function createToolServer(device: Device): Server {
  return createServer({ noDelay: true }, (socket) => {
    const killed = new AbortController();
    const { signal } = killed;
    const power = device.power.signal;
    const kill = () => {
      power.removeEventListener('abort', kill);
      killed.abort(KILLED);
      socket.destroy();
    };
    power.addEventListener('abort', kill);
    let request = Buffer.alloc(0);
    socket.on('error', () => socket.destroy()).on('close', kill);
    socket.on('data', (chunk) => {
      request = Buffer.concat([request, chunk]);
      const call = parseCall(request, signal);
      if (!call) return;
      run(call, device).then(
        (reply) => send(socket, reply),
        (error: Error) => send(socket, { err: `${call.name}: ${error.message}\n`, code: 1 }),
      );
    });
  });
}
