import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { AccessService } from '../../access/access.service.js';
import { WifleetError } from '../../common/errors.js';
import { isLoopback } from '../../common/loopback.js';
import { readSession } from './session-cookie.js';

const PROXY_HEADER = /^(forwarded|via|x-forwarded-.*|x-real-ip)$/;

/**
 * For the key, restoring and quitting. A proxy or a tunnel also connects from this computer, and
 * need not say so. So the caller must also have signed in with a one-time link, which only somebody
 * who can read the data folder can make. A token never passes.
 */
@Injectable()
export class LocalAdminGuard implements CanActivate {
  constructor(private readonly access: AccessService) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (await this.isLocalAdmin(context.switchToHttp().getRequest<Request>())) return true;
    throw new WifleetError(
      'FORBIDDEN',
      'Only an admin at the computer that runs wifleet may do this. Open wifleet on that computer.',
    );
  }

  async isLocalAdmin(request: Request): Promise<boolean> {
    const session = readSession(request);
    if (session === undefined || request.headers.authorization) return false;
    return isFromThisComputer(request) && this.access.isLinkSession(session);
  }
}

function isFromThisComputer({ socket, headers, hostname, secure }: Request): boolean {
  const peer = socket.remoteAddress?.replace(/^::ffff:/, '') ?? '';
  const own = socket.localAddress?.replace(/^::ffff:/, '');
  // With TLS a browser must use the certificate's name, even on this computer.
  const isAskedDirectly = secure || isLoopback(hostname) || hostname.replace(/[[\]]/g, '') === own;
  const isProxied = Object.keys(headers).some((name) => PROXY_HEADER.test(name));
  return (isLoopback(peer) || peer === own) && isAskedDirectly && !isProxied;
}
