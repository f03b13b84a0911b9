import { withCure } from '../lib/cures';
import type { Problem } from './types';

type Query = Record<string, string | number | boolean | string[] | undefined>;

export class ApiError extends Error {
  constructor(readonly problem: Problem) {
    super(withCure({ message: problem.detail, cure: problem.cure }));
  }
}

export function problemOf(error: unknown): Problem | undefined {
  return error instanceof ApiError ? error.problem : undefined;
}

/** Leaves out what is undefined or empty, and repeats the key of a list. */
export function url(path: string, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([key, value]) =>
    value === undefined || value === '' ? [] : [value].flat().map((one) => [key, String(one)]),
  );
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs).toString()}` : path;
}

export function get<T>(path: string, query?: Query): Promise<T> {
  return send<T>('GET', url(path, query));
}

export async function send<T = string>(method: string, path: string, body?: object): Promise<T> {
  const response = await request(method, path, body);
  return (await (isJson(response) ? response.json() : response.text())) as T;
}

/** Throws unless the service agreed. */
export async function request(method: string, path: string, body?: object): Promise<Response> {
  const response = await fetch(path, { method, ...encode(body) }).catch(() => {
    // It may be only the reply that was lost.
    const doubt = method === 'GET' ? '' : ' If you were making a change, it may have been made.';
    throw new Error(`wifleet does not answer. Check that it is still running.${doubt}`);
  });
  if (response.ok) return response;
  if (isJson(response)) throw new ApiError((await response.json()) as Problem);
  throw new Error(`The service answered with status ${response.status}. Try again in a moment.`);
}

function isJson({ headers }: Response): boolean {
  return headers.get('content-type')?.includes('json') ?? false;
}

function encode(body: object | undefined): RequestInit {
  if (!body) return {};
  if (body instanceof FormData) return { body };
  return body instanceof ArrayBuffer
    ? { body, headers: { 'content-type': 'application/octet-stream' } }
    : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
}
