// Debian's kernel, and a root file system with its simulated radios and this machine's Wi-Fi programs.
import { existsSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rename, rm } from 'node:fs/promises';
import { tmpdir, userInfo } from 'node:os';
import { basename, join } from 'node:path';
import { packFolder, run, writeFiles, type Files } from './programs.js';

const PROGRAMS = ['/usr/sbin/hostapd', '/usr/sbin/wpa_supplicant'];
/** MSCHAPv2 needs its MD4 and DES. */
const LEGACY_CIPHERS = '/usr/lib/x86_64-linux-gnu/ossl-modules/legacy.so';
/** mac80211 asks for these at a join, and no modprobe is there to answer. */
const CRYPTO_MODULES = ['sha512_generic', 'drbg', 'ctr', 'ccm', 'gcm', 'ghash-generic', 'cmac'];

async function readAll(
  paths: string[],
  place: (path: string, index: number) => string,
): Promise<Files> {
  const pairs = paths.map(
    async (path, index) => [place(path, index), await readFile(path)] as const,
  );
  return Object.fromEntries(await Promise.all(pairs));
}

/** Unpacks the package, which is never installed, and keeps the kernel and the modules in load order. */
async function fetchKernel(name: string, cache: string): Promise<void> {
  const work = await mkdtemp(`${cache}-`);
  try {
    await run(work, 'apt-get', 'download', name);
    await run(work, 'dpkg-deb', '--extract', ...(await readdir(work)), 'package');
    const root = join(work, 'package');
    const base = existsSync(join(root, 'lib/modules')) ? root : join(root, 'usr');
    const [version = ''] = await readdir(join(base, 'lib/modules'));
    await run(work, 'depmod', '--basedir', base, version);
    const query = ['--dirname', base, '--set-version', version, '--all', '--show-depends'];
    const steps = await run(work, 'modprobe', ...query, ...CRYPTO_MODULES, 'mac80211_hwsim');
    const modules = [...new Set(steps.match(/(?<=^insmod )\S+/gm))];
    await writeFiles(join(work, 'kept'), {
      vmlinuz: await readFile(join(root, `boot/vmlinuz-${version}`)),
      ...(await readAll(modules, (path, index) => `modules/${100 + index}-${basename(path)}`)),
    });
    await rename(join(work, 'kept'), cache);
  } finally {
    await rm(work, { recursive: true });
  }
}

/** Only the kernel is cached between runs. */
export async function buildImage(
  work: string,
  files: Files,
): Promise<{ kernel: string; initrd: string }> {
  const depends = await run(work, 'apt-cache', 'depends', 'linux-image-amd64');
  const name = /Depends: (linux-image-\S+)/.exec(depends)?.[1];
  if (!name) throw new Error('apt knows no linux-image-amd64. Run apt-get update on Debian.');
  const cache = join(tmpdir(), `wifleet-air-${userInfo().uid}-${name}`);
  if (!existsSync(cache)) await fetchKernel(name, cache);

  const libraries = (await run(work, 'ldd', ...PROGRAMS)).match(/\/\S+(?= \(0x)/g) ?? [];
  const modules = (await readdir(join(cache, 'modules'))).map((file) =>
    join(cache, 'modules', file),
  );
  const [root, initrd] = [join(work, 'root'), join(work, 'initrd')];
  await writeFiles(root, {
    ...(await readAll(
      ['/bin/busybox', LEGACY_CIPHERS, ...PROGRAMS, ...new Set(libraries)],
      (path) => path,
    )),
    ...(await readAll(modules, (path) => `/modules/${basename(path)}`)),
    ...files,
  });
  await packFolder(root, initrd);
  return { kernel: join(cache, 'vmlinuz'), initrd };
}
