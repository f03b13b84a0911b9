import { hostname, networkInterfaces } from 'node:os';
import type { RequestHandler } from 'express';
import { WifleetError } from '../../common/errors.js';
import { isLoopback } from '../../common/loopback.js';
import type { ServerOptions } from '../server-options.js';

/** Refuses another site's page (Origin), and one that points its own name at us (Host). */
export function sameOrigin({ host, allowedHosts }: ServerOptions): RequestHandler {
  const own = isLoopback(host) ? [] : [host, hostname(), ...ownAddresses()];
  const names = new Set([...own, ...allowedHosts].map((name) => bare(name.toLowerCase())));
  return (request, _response, next) => {
    const target = parse(`http://${request.headers.host ?? ''}`);
    if (!target || !(isLoopback(target.hostname) || names.has(bare(target.hostname)))) {
      const message =
        'This service does not go by that host name. Start it with --allow-host NAME.';
      next(new WifleetError('FORBIDDEN', message));
      return;
    }
    const { origin, 'sec-fetch-site': site } = request.headers;
    const isForeign =
      origin === undefined
        ? /^\/api\b/i.test(request.path) && (site === 'cross-site' || site === 'same-site')
        : origin.toLowerCase().replace(/^https?:\/\//, '') !== request.headers.host?.toLowerCase();
    const message = "Another site's page may not call this service. Open the console itself.";
    next(isForeign ? new WifleetError('FORBIDDEN', message) : undefined);
  };
}

function parse(url: string): URL | undefined {
  return URL.canParse(url) ? new URL(url) : undefined;
}

function bare(host: string): string {
  return host.replace(/^\[(.*)\]$/, '$1');
}

function ownAddresses(): string[] {
  return Object.values(networkInterfaces()).flatMap(
    (list) => list?.map(({ address }) => address) ?? [],
  );
}
