import { Controller, Get, type INestApplication } from '@nestjs/common';
import {
  ApiOperation,
  ApiTags,
  DocumentBuilder,
  type OpenAPIObject,
  SwaggerModule,
} from '@nestjs/swagger';
import { packageVersion } from '../../common/package.js';

/** An ordinary route, so that the guard covers it too. */
@ApiTags('docs')
@Controller('api/docs')
export class DocsController {
  private build: (() => OpenAPIObject) | undefined;
  private document: OpenAPIObject | undefined;

  describe(app: INestApplication): void {
    const config = new DocumentBuilder()
      .setTitle('wifleet')
      .setDescription(
        'Lists are paged by offset and limit. Errors are RFC 9457 problem details with a code.',
      )
      .setVersion(packageVersion())
      .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'wifleet token' })
      .addSecurityRequirements('bearer')
      .build();
    this.build = () => SwaggerModule.createDocument(app, config);
  }

  @Get()
  @ApiOperation({ summary: 'This OpenAPI document' })
  get(): OpenAPIObject | undefined {
    return (this.document ??= this.build?.());
  }
}
