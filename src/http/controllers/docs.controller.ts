import { Controller, Get, type INestApplication } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { openApiDocument } from '../openapi.js';
import { Returns } from '../returns.js';

/** An ordinary route, so that the guard covers it too. */
@ApiTags('docs')
@Controller('api/docs')
export class DocsController {
  private app: INestApplication | undefined;
  private document: object | undefined;

  describe(app: INestApplication): void {
    this.app = app;
  }

  @Get()
  @ApiOperation({ summary: 'This OpenAPI document' })
  @Returns(z.record(z.string(), z.unknown()))
  get(): Record<string, unknown> {
    this.document ??= this.app && openApiDocument(this.app);
    return { ...this.document };
  }
}
