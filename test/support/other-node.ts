import { condaNode } from '../../scripts/conda-node.js';

/** A Node that has its own SQLite, whichever Node runs the tests. */
export async function node22(): Promise<string> {
  if (process.platform === 'linux' && process.arch === 'x64')
    return (await condaNode('linux-64')).program;
  if (process.getBuiltinModule('node:sqlite')) return process.execPath;
  throw new Error('On this platform, run the system tests with Node 22.16 or later.');
}

/** A `--import` option that runs this code before wifleet. */
export function preload(code: string) {
  return `--import=data:text/javascript;base64,${btoa(code)}`;
}
