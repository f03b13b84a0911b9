import { existsSync } from 'node:fs';
import { readJson, runNode } from './project.js';

// The npm that runs this script passes its options down, and these would misdirect the install.
const INHERITED = /^npm_config_(global|location|(local_)?prefix|dry_run|json|install_links)$/i;

export function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, wanted]) => {
    if (folder === '' || wanted.optional) return true;
    const manifest = `${folder}/package.json`;
    return existsSync(manifest) && readJson(manifest).version.replace(/^v/, '') === wanted.version;
  });
}

export function install() {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Dependencies are missing. Run `npm run build`.');
  const env = Object.entries(process.env).filter(([name]) => !INHERITED.test(name));
  const options = ['--include=dev', '--ignore-scripts', '--loglevel=error'];
  return runNode([npm, 'ci', ...options], Object.fromEntries(env));
}
