import { isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import type { Request } from 'express';
import { isLoopback } from '../common/loopback.js';
import type { ServerOptions } from './server-options.js';

/** The name of the `ServerOptions` among the application's locals. */
export const SERVER_OPTIONS = 'serverOptions';
const EVERY_ADDRESS = ['0.0.0.0', '::'];

/** As the browser sees it, which may be through a proxy. */
export function isHttps(request: Request): boolean {
  return request.secure || request.headers['x-forwarded-proto'] === 'https';
}

/** Where a browser on another computer finds the console, or `null` if none can reach it. */
export function addressForOthers(request: Request): string | null {
  // An address that has brought this request from elsewhere is known to work.
  if (!isLoopback(request.hostname))
    return `${isHttps(request) ? 'https' : 'http'}://${request.headers.host ?? ''}`;
  const { host, allowedHosts } = request.app.locals[SERVER_OPTIONS] as ServerOptions;
  if (isLoopback(host)) return null;
  const name = allowedHosts[0] ?? (EVERY_ADDRESS.includes(host) ? hostname() : host);
  const bracketed = isIPv6(name) ? `[${name}]` : name;
  return `${request.protocol}://${bracketed}:${request.socket.localPort ?? ''}`;
}
