import { parse } from 'cookie';
import type { CookieOptions, Request, Response } from 'express';
import { SESSION_MS } from '../../access/access.service.js';
import { isHttps } from '../service-address.js';

/** The cookie outlasts its session, so that the sign-in page can say that the session expired. */
const COOKIE_MS = 5 * SESSION_MS;

// Browsers share cookies between the ports of one host.
function cookieName(request: Request): string {
  return `wifleet_${request.socket.localPort}`;
}

function cookieOptions(request: Request): CookieOptions {
  return { httpOnly: true, sameSite: 'strict', secure: isHttps(request), path: '/' };
}

export function readSession(request: Request): string | undefined {
  return parse(request.headers.cookie ?? '')[cookieName(request)];
}

export function writeSession(response: Response, session: string): void {
  response.cookie(cookieName(response.req), session, {
    ...cookieOptions(response.req),
    maxAge: COOKIE_MS,
  });
}

export function clearSession(response: Response): void {
  response.clearCookie(cookieName(response.req), cookieOptions(response.req));
}
