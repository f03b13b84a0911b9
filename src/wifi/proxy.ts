import type { Reading } from './reading.js';

export type Proxy =
  { kind: 'none' } | { kind: 'static'; host: string; port: number } | { kind: 'pac'; url: string };

const MAX_PORT = 65_535;
const MAX_HOST_LENGTH = 253;
const MAX_URL_LENGTH = 2000;
const MAX_BYPASS_LENGTH = 4000;
// Android ignores a whole proxy whose host or bypass list is not like this (Proxy.validate).
const HOST = /^[a-z\d]+(?:[.-][a-z\d]+)*$/i;
const BYPASS_HOST = /^[a-z\d*]+(?:[.-][a-z\d*]+)*$/;
const HOST_AND_PORT = /^([^:]*):(\d+)$/;
const URL_SCHEME = /^[a-z][a-z\d]*:\/\//i;

/** The parts of a canonical `proxy` option. */
export function parseProxy(proxy: string): Proxy {
  if (proxy === 'none') return { kind: 'none' };
  const [, host, port] = HOST_AND_PORT.exec(proxy) ?? [];
  return host ? { kind: 'static', host, port: Number(port) } : { kind: 'pac', url: proxy };
}

export function formatProxy(proxy: Proxy): string {
  if (proxy.kind === 'none') return 'none';
  return proxy.kind === 'pac' ? proxy.url : `${proxy.host}:${proxy.port}`;
}

export function readProxy(text: string): Reading<string> {
  if (/^(?:none|direct)$/i.test(text)) return { value: 'none' };
  if (/[\s\p{C}]/u.test(text)) {
    return { fault: 'it holds a space, a line break or a control character. Type it again.' };
  }
  if (/^(?:\w+:\/\/)?[^/]*@/.test(text)) {
    return { fault: 'it holds a user name, which Android does not keep with a proxy. Remove it.' };
  }
  return URL_SCHEME.test(text) ? readPacUrl(text) : readServer(text);
}

function readServer(text: string): Reading<string> {
  const [, host, digits] = HOST_AND_PORT.exec(text) ?? [];
  if (host === undefined) {
    return {
      fault:
        'it is not host:port. Write it like proxy.example.edu:8080, or give the URL of a PAC file, or none.',
    };
  }
  if (host.length > MAX_HOST_LENGTH || !HOST.test(host)) {
    return {
      fault:
        'it has a host that Android does not take. Use letters and digits with single dots or hyphens between them, or an IPv4 address.',
    };
  }
  const port = Number(digits);
  return port >= 1 && port <= MAX_PORT
    ? { value: formatProxy({ kind: 'static', host, port }) }
    : { fault: `it has a port out of range. Give one from 1 to ${MAX_PORT}.` };
}

function readPacUrl(text: string): Reading<string> {
  if (text.length > MAX_URL_LENGTH) {
    return { fault: `it has ${text.length} characters. Shorten it to ${MAX_URL_LENGTH}.` };
  }
  if (
    !/^https?:\/\/(?!\/)[!-~]+$/i.test(text) ||
    !URL.canParse(text) ||
    new URL(text).port === '0'
  ) {
    return {
      fault: `it is not a URL that Android can fetch. Write it in ASCII, like http://example.edu/proxy.pac, with any port from 1 to ${MAX_PORT}.`,
    };
  }
  // Other programs write a proxy server this way, and Android would fetch it as a PAC file.
  return /^\w+:\/\/[^/]+:\d+\/?$/.test(text)
    ? {
        fault:
          'it is a URL that names no file. For a proxy server, write only host:port. For a PAC file, give its whole URL.',
      }
    : { value: text };
}

/** In lower case, as Android keeps it. Windows splits such a list by semicolons. */
export function readBypass(text: string): Reading<string> {
  if (text.length > MAX_BYPASS_LENGTH) {
    return { fault: `it has ${text.length} characters. Shorten it to ${MAX_BYPASS_LENGTH}.` };
  }
  const hosts = text
    .toLowerCase()
    .split(/[,;]/)
    .map((host) => host.trim().replace(/^\./, '*.'))
    .filter(Boolean);
  const bad = hosts.findIndex((host) => !BYPASS_HOST.test(host));
  if (bad < 0 && hosts.length > 0) return { value: [...new Set(hosts)].join() };
  return {
    fault: `it has something other than a host in place ${Math.max(bad, 0) + 1}. Write hosts with commas between them, like localhost, *.example.edu, 10.*.`,
  };
}
