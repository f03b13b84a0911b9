import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { type AddressInfo, createServer } from 'node:net';
import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import express, {
  type NextFunction,
  type Request,
  type RequestHandler,
  type Response,
} from 'express';
import helmet from 'helmet';
import { systemCode, WifleetError } from '../common/errors.js';
import { packagePath } from '../common/package.js';
import { DocsController } from './controllers/docs.controller.js';
import { AccessGuard } from './guards/access.guard.js';
import { DeclaredInputGuard } from './guards/declared-input.guard.js';
import { sameOrigin } from './guards/same-origin.js';
import { HttpModule } from './http.module.js';
import { ProblemFilter } from './problem.filter.js';
import type { ServerOptions } from './server-options.js';
import { SERVER_OPTIONS } from './service-address.js';
import { validationPipe } from './validation.js';

const SELF = ["'self'"];
const NONE = ["'none'"];

export interface RunningServer {
  app: NestExpressApplication;
  port: number;
}

export async function startServer(
  root: DynamicModule,
  options: ServerOptions,
): Promise<RunningServer> {
  const app = await NestFactory.create<NestExpressApplication>(HttpModule.over(root), {
    logger: false,
    abortOnError: false,
    bodyParser: false,
    forceCloseConnections: true,
    httpsOptions: options.tls,
  });
  app.setLocal(SERVER_OPTIONS, options);
  app.use(securityHeaders(), sameOrigin(options));
  app.use(['/api', '/sign-in'], noStore);
  app.use(consoleFiles());
  app.useBodyParser('json', { limit: '256kb', type: isJsonToParse });
  app.useGlobalGuards(app.get(AccessGuard), new DeclaredInputGuard());
  app.useGlobalPipes(validationPipe);
  app.useGlobalFilters(new ProblemFilter());
  app.get(DocsController).describe(app);
  try {
    const server = await app.listen(await choosePort(options), options.host);
    return { app, port: (server.address() as AddressInfo).port };
  } catch (error) {
    await app.close();
    const cause =
      systemCode(error) === 'EADDRINUSE' ? 'another program has that port' : systemCode(error);
    const message = `Cannot listen on ${options.host}:${options.port}: ${cause}. Pick another with --port or --host.`;
    throw new WifleetError('CANNOT_LISTEN', message);
  }
}

async function choosePort({ host, port, orAnyPort }: ServerOptions): Promise<number> {
  if (!orAnyPort) return port;
  const probe = createServer();
  try {
    await once(probe.listen(port, host), 'listening');
  } catch {
    // Another program has it, or Windows has reserved it.
    return 0;
  }
  await once(probe.close(), 'close');
  return port;
}

function securityHeaders(): ReturnType<typeof helmet> {
  const directives = {
    defaultSrc: NONE,
    scriptSrc: SELF,
    styleSrc: SELF,
    imgSrc: SELF,
    fontSrc: SELF,
    connectSrc: SELF,
    formAction: SELF,
    baseUri: NONE,
    frameAncestors: NONE,
  };
  return helmet({
    contentSecurityPolicy: { useDefaults: false, directives },
    // Under "no-referrer" a browser sends "Origin: null" for the console's own forms.
    referrerPolicy: { policy: 'same-origin' },
    // It would bind every other service on this host name too.
    strictTransportSecurity: false,
  });
}

function noStore(_request: Request, response: Response, next: NextFunction): void {
  response.set('Cache-Control', 'no-store');
  next();
}

/** Looking for a file would cost every request of the API a turn at the disk. */
function consoleFiles(): RequestHandler {
  const serve = express.static(packagePath('dist', 'console'));
  return (request, response, next) => {
    if (/^\/(?:api\/|health$)/.test(request.path)) next();
    else serve(request, response, next);
  };
}

/** An import's JSON is a file like any other. */
function isJsonToParse(message: IncomingMessage): boolean {
  const request = message as Request;
  return !/^\/api\/imports\/?$/.test(request.path) && Boolean(request.is('application/json'));
}
