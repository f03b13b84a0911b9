import type { Response } from 'express';
import type { Problem } from './responses/problem.js';

const FOR_PROGRAMS = /^\/(api|health)(\/|$)/i;
/** The words of the sign-in page's `link` parameter. */
const LINK_ERRORS: Partial<Record<Problem['code'], string>> = {
  RATE_LIMITED: 'rate-limited',
  INVALID_INPUT: 'incomplete',
};

/**
 * Somebody who opens an address in a browser gets a page, where a program gets JSON. Gives `false`,
 * and sends nothing, for a program.
 */
export function sendErrorPage(response: Response, { code, status, detail }: Problem): boolean {
  const request = response.req;
  const wantsPage = request.method === 'GET' && request.accepts('json', 'html') === 'html';
  if (!wantsPage || FOR_PROGRAMS.test(request.path)) return false;

  const linkError = request.path === '/sign-in' && LINK_ERRORS[code];
  if (linkError) {
    const isLink = Object.keys(request.query).length > 0;
    response.redirect(303, isLink ? `/#/sign-in?link=${linkError}` : '/#/sign-in');
  } else if (code === 'NOT_FOUND' && request.path !== '/') {
    // The console's pages are after the #, and it has a page for an unknown address too.
    response.redirect(303, `/#${request.originalUrl}`);
  } else {
    response.status(status).type('text').send(detail);
  }
  return true;
}
