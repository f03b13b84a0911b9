// The Node that the installer ships, and the second Node of the system tests: conda-forge's builds.
import { execFile } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

export const NODE_VERSION = '22.22.2';

// `micromamba search --platform PLATFORM -c conda-forge nodejs=VERSION` shows a build and its hash.
const BUILDS = {
  'win-64': {
    build: 'h80d1838_0',
    sha256: 'cfc634e30f0a8346eff67d9f49590c41d906907bb0cf34b8ef92a28b65c7c72a',
    program: 'node.exe',
  },
  'linux-64': {
    build: 'h273caaf_0',
    sha256: '96b2973e280a867f1ad96fdb4413e4a24e2953487fd4cfce579214712b92f452',
    program: 'bin/node',
  },
};

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'wifleet-build');

/** The paths of Node and of its licence, for `win-64` or `linux-64`. It is fetched once. */
export async function condaNode(platform) {
  const { sha256, program } = BUILDS[platform];
  const folder = join(CACHE, `node-${platform}-${sha256.slice(0, 16)}`);
  if (!existsSync(folder)) {
    mkdirSync(CACHE, { recursive: true });
    const draft = mkdtempSync(join(CACHE, 'fetching-'));
    try {
      await fetchNode(platform, join(draft, 'node'));
      if (!existsSync(folder)) renameSync(join(draft, 'node'), folder);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  return { program: join(folder, program), licence: join(folder, 'LICENSE') };
}

async function fetchNode(platform, prefix) {
  const { build, sha256 } = BUILDS[platform];
  const source = ['--override-channels', '--channel', 'conda-forge', '--platform', platform];
  const args = ['create', '--yes', '--quiet', '--prefix', prefix, ...source];
  try {
    await promisify(execFile)('micromamba', [...args, `nodejs=${NODE_VERSION}=${build}`]);
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
    throw new Error(
      'Packaging and the system tests fetch Node with micromamba, which is not on the PATH. Install micromamba, and run this again.',
      { cause: error },
    );
  }
  // micromamba has checked the download against the hash in this record.
  const recordFile = join(prefix, 'conda-meta', `nodejs-${NODE_VERSION}-${build}.json`);
  const record = JSON.parse(readFileSync(recordFile, 'utf8'));
  if (record.sha256 !== sha256) {
    throw new Error(
      `Node for ${platform} has the SHA-256 ${record.sha256}, and not the pinned ${sha256}.`,
    );
  }
  copyFileSync(
    join(record.extracted_package_dir, 'info/licenses/LICENSE'),
    join(prefix, 'LICENSE'),
  );
}
