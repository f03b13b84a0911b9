import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import type { Request } from 'express';
import { WifleetError } from '../../common/errors.js';

/** Refuses a query or body that the route would never read: an ignored `dryRun` does the real thing. */
export class DeclaredInputGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<Request>();
    const parameters = Reflect.getMetadata(
      ROUTE_ARGS_METADATA,
      context.getClass(),
      context.getHandler().name,
    ) as object | undefined;
    const takes = (kind: RouteParamtypes): boolean =>
      Object.keys(parameters ?? {}).some((key) => key.startsWith(`${kind}:`));

    if (
      /^\/api\b/i.test(request.path) &&
      !takes(RouteParamtypes.QUERY) &&
      Object.keys(request.query).length > 0
    ) {
      throw refusal('This route takes no query string.');
    }
    const hasBody =
      Number(request.headers['content-length']) > 0 || 'transfer-encoding' in request.headers;
    if (!hasBody || takes(RouteParamtypes.REQUEST)) return true;
    if (!takes(RouteParamtypes.BODY)) {
      if (JSON.stringify(request.body) !== '{}') throw refusal('This route takes no body.');
    } else if (!request.is('application/json')) {
      throw refusal('Send the body with "Content-Type: application/json".');
    }
    return true;
  }
}

function refusal(cause: string): WifleetError {
  return new WifleetError('INVALID_INPUT', `${cause} /api/docs lists what it takes.`);
}
