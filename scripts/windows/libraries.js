// Which npm packages the installer ships, and their licences.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesUnder, readJson } from '../project.js';

/** Type declarations and install-time telemetry, which no running program loads. */
const NEVER_LOADED = /^@(types|scarf)\//;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|third-?party)/i;

/** The folders of these packages and of all that they depend on, as Node would find them. */
export function withDependencies(names) {
  const folders = new Set();
  const add = (name, from) => {
    const folder = findPackage(name, from);
    if (NEVER_LOADED.test(name) || folders.has(folder)) return;
    folders.add(folder);
    const { dependencies = {} } = readJson(join(folder, 'package.json'));
    for (const dependency of Object.keys(dependencies)) add(dependency, folder);
  };
  for (const name of names) add(name, '.');
  return [...folders].sort();
}

function findPackage(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  if (from === '.') throw new Error(`The package ${name} is not installed. Run "npm ci".`);
  return findPackage(name, dirname(from));
}

/** One text for every package that is shipped, whether in a bundle or in a folder of its own. */
export function libraryLicences() {
  const service = Object.keys(readJson('package.json').dependencies);
  return withDependencies([...service, ...consoleImports()]).map(licenceOf);
}

/** These are development dependencies, because the console is bundled. */
function consoleImports() {
  return filesUnder('src/console')
    .filter((file) => /\.tsx?$/.test(file) && !file.endsWith('vite.config.ts'))
    .flatMap((file) => [
      ...readFileSync(file, 'utf8').matchAll(/ from '((?:@[\w-]+\/)?\w[\w.-]*)/g),
    ])
    .map(([, name]) => name);
}

function licenceOf(folder) {
  const { name, version, license, author } = readJson(join(folder, 'package.json'));
  const title = `${name} ${version}`;
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8'));
  if (texts.length > 0) return { title, text: texts.join('\n\n') };
  const readme = readdirSync(folder).find((file) => /^readme/i.test(file));
  const section =
    readme && /^#* *licen[cs]e\s[^]*/im.exec(readFileSync(join(folder, readme), 'utf8'));
  if (section) return { title, text: section[0] };
  if (!license) throw new Error(`${title} states no licence, so it cannot be shipped.`);
  const by = author ? `, by ${author.name ?? author}` : '';
  return {
    title,
    text: `Under the ${license} licence${by}. The package holds no copy of its text.`,
  };
}
