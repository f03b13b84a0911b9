import { mkdirSync, writeFileSync } from 'node:fs';
import { bundleService } from './bundle.js';
import { filesUnder, runTool, schemaFor } from './project.js';

const GENERATED = 'src/database/generated';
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
  outputs: ['dist/main.js'],
  async run() {
    await runTool('@nestjs/cli', 'nest', 'build');
    await bundleService();
  },
};

const bundleConsole = {
  name: 'console',
  title: 'Bundling the console',
  inputs: () => filesUnder('src/console'),
  outputs: ['dist/console/index.html'],
  run: () => runTool('vite', 'vite', 'build', 'src/console', '--logLevel', 'warn'),
};

/** In order. A step is skipped while its outputs exist and its inputs are unchanged. */
export const STEPS = [generate, compile, bundleConsole];
