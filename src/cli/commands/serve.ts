import { type Command, Option } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { isLoopback } from '../../common/loopback.js';
import { Settings } from '../../common/settings.js';
import type { ServerOptions } from '../../http/server-options.js';
import { DEFAULT_PORT, signInLink } from '../../service/sign-in-link.js';
import { actor, stopRequested } from '../context.js';
import { readInput } from '../input.js';
import { repeated, wholeNumber } from '../options.js';
import { print, warn } from '../print/output.js';
import { warnOfStations } from '../print/stations.js';
import { unseenDaysOption } from './status.js';
import { startWatching, type WatchOptions, withWatchOptions } from './watch.js';

interface Options extends WatchOptions {
  host: string;
  port: number;
  orAnyPort?: boolean;
  allowHost?: string[];
  tlsCert?: string;
  tlsKey?: string;
  link: boolean;
  watch?: boolean;
  unseenDays: number;
}

const MAX_PEM_BYTES = 1024 * 1024;

export function addServe(program: Command): void {
  const command = program
    .command('serve')
    .description('run the web console and the HTTP API')
    .option('--host <host>', 'the address to listen on', '127.0.0.1')
    .option('--port <port>', '0 picks a free one', wholeNumber(0, 65535), DEFAULT_PORT)
    .addOption(new Option('--or-any-port', 'take a free port if that one is in use').hideHelp())
    .option(
      '--allow-host <name>',
      'a further name that browsers use for it; may be repeated',
      repeated,
    )
    .option('--tls-cert <file>', 'a PEM certificate, to serve HTTPS')
    .option('--tls-key <file>', 'its PEM key')
    .option('--no-link', 'print no sign-in link, as where the output is logged')
    .addOption(unseenDaysOption())
    .option('--watch', 'audit tablets as they are plugged in and as they change');
  withWatchOptions(command).action(serve);
}

async function serve(options: Options): Promise<void> {
  const settings = new Settings(process.env);
  const { host, port, orAnyPort, allowHost = [], unseenDays } = options;
  const { webhookUrl } = settings;
  const tls = await readTls(options);
  const [{ startServer }, { AppModule }, { servicesOf }, { Shutdown }, { acceptCommands }] =
    await Promise.all([
      import('../../http/server.js'),
      import('../../app.module.js'),
      import('../services.js'),
      import('../../service/shutdown.js'),
      import('../../service/control.js'),
    ]);
  const serverOptions = { host, port, orAnyPort, allowedHosts: allowHost, tls, unseenDays };
  const server = await startServer(AppModule.with(settings), serverOptions);
  const services = servicesOf(server.app);
  const shutdown = server.app.get(Shutdown);
  void stopRequested().then(() => shutdown.request());
  try {
    if (!tls && !isLoopback(host)) {
      warn(
        `Listening on ${host} without TLS: passwords and tokens cross the network unencrypted. Add --tls-cert and --tls-key.`,
      );
    }
    const { Database } = await import('../../database/database.js');
    for (const { message } of server.app.get(Database).warnings) warn(message);
    const urlOf = (name: string): string =>
      `${tls ? 'https' : 'http'}://${browsable(name)}:${server.port}`;
    const url = urlOf(allowHost[0] ?? host);
    // A certificate is for the name that others use.
    const urls = { url, localUrl: tls ? url : urlOf(host) };
    const signInCode = (): Promise<string> => services.access.createSignInCode(actor());
    await acceptCommands(settings.home, {
      status: () => ({ ...urls, isStopping: shutdown.isRequested }),
      signInCode,
      stop: () => shutdown.request(),
    }).catch(() => {
      warn(
        `Cannot write to ${settings.home}, so "wifleet open" and "wifleet stop" will not find this service.`,
      );
    });
    print(`wifleet is running at ${url}`);
    if (options.link) {
      print(`Open this link to sign in. It works once: ${signInLink(url, await signInCode())}`);
    }
    if (webhookUrl) services.webhook.start({ url: webhookUrl, unseenDays }, warn);
    const { readPreferences } = await import('../../service/preferences.js');
    const hasWatchOption = options.watch ?? options.fix ?? options.enrol;
    const watch = hasWatchOption ? options : readPreferences(settings.home).watch;
    if (watch) {
      await startWatching(services, watch);
    } else {
      warnOfStations(await services.stations.health());
    }
    await shutdown.requested;
  } finally {
    await Promise.all([services.watch.stop(), services.webhook.stop()]);
    await services.close();
  }
}

function browsable(host: string): string {
  if (host === '0.0.0.0' || host === '::') return '127.0.0.1';
  return host.includes(':') ? `[${host}]` : host;
}

async function readTls({ tlsCert, tlsKey }: Options): Promise<ServerOptions['tls']> {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined) {
    throw new WifleetError('INVALID_INPUT', 'Give both --tls-cert and --tls-key.');
  }
  const tls = {
    cert: await readInput(tlsCert, MAX_PEM_BYTES),
    key: await readInput(tlsKey, MAX_PEM_BYTES),
  };
  try {
    (await import('node:tls')).createSecureContext(tls);
  } catch {
    const message = `${tlsCert} and ${tlsKey} are not a PEM certificate and its unencrypted key. Check both files.`;
    throw new WifleetError('INVALID_INPUT', message);
  }
  return tls;
}
