// Set-up runs before anything is installed, so the .js scripts import only from Node.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Every path in these scripts is relative to the project.
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

export function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

export function filesUnder(folder, exceptChild) {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== exceptChild)
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path) : [path];
    })
    .sort();
}

/** Output goes to stderr, which keeps stdout for the command that follows the set-up. */
export function runNode(args, env = process.env) {
  return new Promise((resolve, reject) => {
    spawn(process.execPath, args, { env, stdio: ['ignore', 2, 2] })
      .on('error', reject)
      .on('exit', (code) =>
        code === 0 ? resolve() : reject(new Error(`Failed: node ${args.join(' ')}`)),
      );
  });
}

/** Runs a package's program through Node, because its launcher differs between platforms. */
export function runTool(packageName, program, ...args) {
  const folder = join('node_modules', packageName);
  const { bin } = readJson(join(folder, 'package.json'));
  return runNode([join(folder, bin[program]), ...args]);
}

/** The one schema, with the provider and the client's folder changed to those of `kind`. */
export function schemaFor(kind) {
  return readFileSync('prisma/schema.prisma', 'utf8')
    .replace(/(provider\s*=\s*)"sqlite"/, `$1"${kind}"`)
    .replace(/(output\s*=\s*)".*"/, `$1"./${kind}"`);
}
