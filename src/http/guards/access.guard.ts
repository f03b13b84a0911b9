import {
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { AccessService } from '../../access/access.service.js';
import type { Principal, Role } from '../../access/principal.js';
import { WifleetError } from '../../common/errors.js';
import { FailureLimiter } from './failure-limiter.js';
import { readSession } from './session-cookie.js';

/** Without it, reading needs a viewer and anything else an admin. */
export const Needs = Reflector.createDecorator<Role | 'nobody'>();

const principals = new WeakMap<Request, Principal>();

export const Caller = createParamDecorator((_: unknown, context: ExecutionContext) =>
  principals.get(context.switchToHttp().getRequest<Request>()),
);

const BAD_TOKENS_A_MINUTE = 60;

@Injectable()
export class AccessGuard implements CanActivate {
  private readonly badTokens = new FailureLimiter(BAD_TOKENS_A_MINUTE);

  constructor(
    private readonly reflector: Reflector,
    private readonly access: AccessService,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<Request>();
    const stated = this.reflector.get<Role | 'nobody' | undefined>(Needs, context.getHandler());
    const needed = stated ?? (['GET', 'HEAD'].includes(request.method) ? 'viewer' : 'admin');
    if (needed === 'nobody') return true;

    const principal = await this.identify(request);
    if (!principal) {
      if (request.headers.authorization) this.badTokens.count(request);
      const session = request.headers.authorization ? undefined : readSession(request);
      throw new WifleetError(
        'UNAUTHENTICATED',
        'Sign in to the console, or send a token as "Authorization: Bearer".',
        session ? { signedOut: await this.access.whySignedOut(session) } : {},
      );
    }
    if (needed === 'admin' && principal.role !== 'admin') {
      throw new WifleetError(
        'FORBIDDEN',
        'A viewer sees no secrets and changes nothing. Use an admin token.',
      );
    }
    principals.set(request, principal);
    return true;
  }

  async identify(request: Request): Promise<Principal | undefined> {
    const { authorization } = request.headers;
    if (authorization) {
      return this.access.authenticate('token', /^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? '');
    }
    const session = readSession(request);
    return session === undefined ? undefined : this.access.authenticate('session', session);
  }
}
