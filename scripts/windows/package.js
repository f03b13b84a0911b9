// Writes release/wifleet-VERSION-setup.exe from the built project. It runs on Linux.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { LOADED_FROM_DISK } from '../bundle.js';
import { condaNode, NODE_VERSION } from '../conda-node.js';
import { readJson } from '../project.js';
import { libraryLicences, withDependencies } from './libraries.js';

const NSIS_LICENCE = '/usr/share/doc/nsis-common/copyright';
const COMMAND_SCRIPT = '@"%~dp0..\\node.exe" "%~dp0..\\app\\dist\\main.js" %*\r\n';
const { version, files, optionalDependencies } = readJson('package.json');

function makensis(script, definitions) {
  const options = Object.entries({ VERSION: version, ...definitions }).map(
    ([name, value]) => `-D${name}=${value}`,
  );
  try {
    execFileSync('makensis', ['-V2', '-WX', ...options, `scripts/windows/${script}`], {
      stdio: ['ignore', 2, 2],
    });
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
    throw new Error('The installer is built with NSIS. Get it with "sudo apt install nsis".', {
      cause: error,
    });
  }
}

function copyApp(app) {
  for (const path of ['package.json', 'README.md', ...files]) {
    cpSync(path, join(app, path), { recursive: true });
  }
  // The shipped Node has its own SQLite, so the optional libsql stays behind.
  const unbundled = LOADED_FROM_DISK.filter((name) => !(name in optionalDependencies));
  const filter = (path) => basename(path) !== 'node_modules' && !path.endsWith('.map');
  for (const folder of withDependencies(unbundled)) {
    cpSync(folder, join(app, folder), { recursive: true, dereference: true, filter });
  }
}

function licencesText(nodeLicence) {
  const licences = [
    { title: `wifleet ${version}`, text: readFileSync('LICENSE', 'utf8') },
    { title: `Node.js ${NODE_VERSION}`, text: readFileSync(nodeLicence, 'utf8') },
    { title: 'NSIS (the installer and the launcher)', text: readFileSync(NSIS_LICENCE, 'utf8') },
    ...libraryLicences(),
  ];
  return licences
    .map(({ title, text }) => `==== ${title} ====\n\n${text.trim()}\n`)
    .join('\n\n')
    .replace(/\r?\n/g, '\r\n');
}

const staged = mkdtempSync(join(tmpdir(), 'wifleet-installer-'));
try {
  makensis('launcher.nsi', { OUTPUT: join(staged, 'wifleet.exe') });
  const node = await condaNode('win-64');
  cpSync(node.program, join(staged, 'node.exe'));
  copyApp(join(staged, 'app'));
  mkdirSync(join(staged, 'bin'));
  writeFileSync(join(staged, 'bin', 'wifleet.cmd'), COMMAND_SCRIPT);
  writeFileSync(join(staged, 'licences.txt'), licencesText(node.licence));

  const output = join('release', `wifleet-${version}-setup.exe`);
  mkdirSync('release', { recursive: true });
  makensis('installer.nsi', { STAGED: staged, OUTPUT: resolve(output) });
  console.log(`Wrote ${output} (${(statSync(output).size / 1e6).toFixed(1)} MB).`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(staged, { recursive: true, force: true });
}
