import { parse } from 'cookie';
import type { CookieOptions, Request, Response } from 'express';
import { SESSION_MS } from '../../access/access.service.js';

// Browsers share cookies between the ports of one host.
function cookieName(request: Request): string {
  return `wifleet_${request.socket.localPort}`;
}

function cookieOptions(request: Request): CookieOptions {
  const secure = request.secure || request.headers['x-forwarded-proto'] === 'https';
  return { httpOnly: true, sameSite: 'strict', secure, path: '/' };
}

export function readSession(request: Request): string | undefined {
  return parse(request.headers.cookie ?? '')[cookieName(request)];
}

export function writeSession(response: Response, session: string): void {
  response.cookie(cookieName(response.req), session, {
    ...cookieOptions(response.req),
    maxAge: SESSION_MS,
  });
}

export function clearSession(response: Response): void {
  response.clearCookie(cookieName(response.req), cookieOptions(response.req));
}
