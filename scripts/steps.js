import { mkdirSync, writeFileSync } from 'node:fs';
import { bundleService } from './bundle.js';
import { filesUnder, runNode, runTool, schemaFor } from './project.js';

const GENERATED = 'src/database/generated';
const API_TYPES = 'src/console/api/openapi.generated.ts';
const KINDS = ['sqlite', 'postgresql'];

const generate = {
  name: 'generate',
  title: 'Generating the database clients',
  inputs: () => ['prisma/schema.prisma', 'prisma.config.ts'],
  outputs: KINDS.map((kind) => `${GENERATED}/${kind}/client.ts`),
  async run() {
    mkdirSync(GENERATED, { recursive: true });
    const clients = KINDS.map((kind) => {
      const schema = `${GENERATED}/${kind}.prisma`;
      writeFileSync(schema, schemaFor(kind));
      return runTool('prisma', 'prisma', 'generate', '--no-hints', '--schema', schema);
    });
    await Promise.all(clients);
  },
};

const compile = {
  name: 'compile',
  title: 'Compiling wifleet',
  inputs: () => ['tsconfig.json', 'nest-cli.json', ...filesUnder('src', 'console')],
  outputs: ['build/main.js', 'dist/main.js'],
  async run() {
    await runTool('@nestjs/cli', 'nest', 'build');
    await bundleService();
  },
};

const apiTypes = {
  name: 'api-types',
  title: "Generating the console's types",
  inputs: compile.inputs,
  outputs: [API_TYPES],
  run: () => runNode(['scripts/api-types.js', API_TYPES]),
};

const bundleConsole = {
  name: 'console',
  title: 'Bundling the console',
  inputs: () => filesUnder('src/console'),
  outputs: ['dist/console/index.html'],
  run: () => runTool('vite', 'vite', 'build', 'src/console', '--logLevel', 'warn'),
};

/** In order. A step is skipped while its outputs exist and its inputs are unchanged. */
export const STEPS = [generate, compile, apiTypes, bundleConsole];
