import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { z } from 'zod';
import { packageVersion } from '../common/package.js';
import { problem } from './responses/problem.js';

const componentUri = (id: string): string => `#/components/schemas/${id}`;

/** Needs only the application's routes, so the build calls it with no service running. */
export function openApiDocument(app: INestApplication): OpenAPIObject {
  const schema = { $ref: componentUri(problem.meta()?.id ?? '') };
  const config = new DocumentBuilder()
    .setTitle('wifleet')
    .setDescription('Lists are paged by offset and limit.')
    .setVersion(packageVersion())
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'wifleet token' })
    .addSecurityRequirements('bearer')
    .addGlobalResponse({
      status: 'default',
      description: 'An error',
      content: { 'application/problem+json': { schema } },
    })
    .build();
  const document = SwaggerModule.createDocument(app, config);
  return { ...document, components: { ...document.components, schemas: namedSchemas() } };
}

/** Every schema that has an `id`, including those that no route returns on success. */
function namedSchemas(): Record<string, object> {
  const { schemas } = z.toJSONSchema(z.globalRegistry, {
    target: 'openapi-3.0',
    uri: componentUri,
  });
  const entries = Object.entries(schemas).map(([name, { $id, id, ...schema }]) => [name, schema]);
  return Object.fromEntries(entries) as Record<string, object>;
}
