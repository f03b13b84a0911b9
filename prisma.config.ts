import { defineConfig } from 'prisma/config';

// The Prisma CLI downloads a schema engine unless it is shown one. `generate` never runs it, so any
// existing file will do; the commands that would run it are refused.
process.env.PRISMA_SCHEMA_ENGINE_BINARY = process.execPath;
process.env.CHECKPOINT_DISABLE = '1';

if (process.argv.some((word) => ['migrate', 'db', 'introspect'].includes(word))) {
  throw new Error('Use `npm run migration -- NAME`. wifleet applies migrations when it starts.');
}

export default defineConfig({ schema: 'prisma/schema.prisma' });
