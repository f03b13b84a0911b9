// Node takes longer to find and read Nest's thousand files than a command takes to run, so the
// compiled code is bundled with its libraries. Lazy imports stay lazy, as chunks.
import { Buffer } from 'node:buffer';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, normalize } from 'node:path';
import { pathToFileURL } from 'node:url';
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

// Prisma ships its query compiler as two megabytes of base64 in a script. A binary file is quicker to
// read, and does not stay in memory as source text. Prisma's decoder passes a Buffer through.
function wasmAsFiles(written) {
  const load = async ({ path }) => {
    const name = basename(path).replace(/-base64\.mjs$/, '');
    const { wasm } = await import(pathToFileURL(path).href);
    mkdirSync('dist/chunks', { recursive: true });
    writeFileSync(join('dist/chunks', name), Buffer.from(wasm, 'base64'));
    written.push(join('dist/chunks', name));
    const read = `readFileSync(new URL('${name}', import.meta.url))`;
    return { contents: `import { readFileSync } from 'node:fs'; export const wasm = ${read};` };
  };
  return {
    name: 'wasm-as-files',
    setup: (build) => build.onLoad({ filter: /\.wasm-base64\.mjs$/ }, load),
  };
}

// esbuild puts a file in every chunk that can reach it, so zod/mini would bring along all that the
// HTTP service uses of zod. A copy of its own keeps only what the commands use.
const ownCopyOfZodMini = {
  name: 'own-copy-of-zod-mini',
  setup(build) {
    const pluginData = 'zod-mini';
    build.onResolve({ filter: /^zod\/mini$|^\./ }, async (args) => {
      if (args.path !== 'zod/mini' && args.pluginData !== pluginData) return undefined;
      const { kind, resolveDir } = args;
      const isEntry = args.path === 'zod/mini';
      const { path } = await build.resolve(isEntry ? 'zod/v4/mini' : args.path, {
        kind,
        resolveDir,
      });
      return { path, suffix: '?mini', sideEffects: false };
    });
    build.onLoad({ filter: /node_modules.zod./ }, ({ path, suffix }) =>
      suffix ? { contents: readFileSync(path), pluginData } : undefined,
    );
  },
};

export async function bundleService() {
  const wasmFiles = [];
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
    // rxjs offers Node only its CommonJS build, of which nothing can be left out.
    alias: {
      rxjs: './node_modules/rxjs/dist/esm/index.js',
      'rxjs/operators': './node_modules/rxjs/dist/esm/operators/index.js',
    },
    external: [...LOADED_FROM_DISK, ...OPTIONAL],
    plugins: [onlyForgeNumbers, ownCopyOfZodMini, wasmAsFiles(wasmFiles)],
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
  const written = new Set([...Object.keys(metafile.outputs), ...wasmFiles].map(normalize));
  for (const file of filesUnder('dist', 'console')) if (!written.has(file)) rmSync(file);
}
