// Writes the console's types from the OpenAPI document of the compiled routes.
import { writeFileSync } from 'node:fs';
import { NestFactory } from '@nestjs/core';
import openapiTS, { astToString } from 'openapi-typescript';
import { AppModule } from '../build/app.module.js';
import { Settings } from '../build/common/settings.js';
import { HttpModule } from '../build/http/http.module.js';
import { openApiDocument } from '../build/http/openapi.js';

// A preview creates no service, so it opens no database and no port.
const root = HttpModule.over(AppModule.with(new Settings({})));
const app = await NestFactory.create(root, { preview: true, logger: ['error'] });
const declarations = await openapiTS(JSON.stringify(openApiDocument(app)), {
  rootTypes: true,
  rootTypesNoSchemaPrefix: true,
  defaultNonNullable: false,
});
writeFileSync(process.argv[2], astToString(declarations));
