// Node takes longer to find and read Nest's thousand files than a command takes to run, so the
// compiled code is bundled with its libraries. Lazy imports stay lazy, as chunks.
import { chmodSync, rmSync } from 'node:fs';
import { normalize } from 'node:path';
import { filesUnder } from './project.js';

// Native, or finding files of their own at run time.
export const LOADED_FROM_DISK = ['libsql', 'pg', '@prisma/adapter-pg', 'pino', 'swagger-ui-dist'];
// Nest looks for these, and wifleet uses none.
const OPTIONAL = [
  '@nestjs/microservices',
  '@nestjs/websockets',
  '@fastify/static',
  'class-transformer',
  'class-validator',
];

// At start-up adbkit takes only big numbers from node-forge. The rest, which is slow to load, serves
// its TCP bridge, and wifleet has no use for that.
const onlyForgeNumbers = {
  name: 'only-forge-numbers',
  setup(build) {
    const contents = "require('./jsbn'); module.exports = require('./forge');";
    build.onLoad({ filter: /node-forge.lib.index\.js$/ }, () => ({ contents }));
  },
};

export async function bundleService() {
  const { build } = await import('esbuild');
  const { metafile } = await build({
    entryPoints: ['build/main.js'],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // Prefer a library's ES modules, whose unused parts can be left out.
    mainFields: ['module', 'main'],
    conditions: ['module'],
    external: [...LOADED_FROM_DISK, ...OPTIONAL],
    plugins: [onlyForgeNumbers],
    // Nest and the libraries' errors go by class names.
    keepNames: true,
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
    minifyWhitespace: true,
    minifySyntax: true,
    metafile: true,
    logLevel: 'error',
  });
  chmodSync('dist/main.js', 0o755);
  // Emptying dist beforehand would take the console with it.
  const written = new Set(Object.keys(metafile.outputs).map(normalize));
  for (const file of filesUnder('dist', 'console')) if (!written.has(file)) rmSync(file);
}
