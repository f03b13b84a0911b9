import { execFile } from 'node:child_process';
import { mkdir, writeFile } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';

export type Files = Record<string, string | Buffer>;

const env = { ...process.env, PATH: [process.env.PATH, '/usr/sbin', '/sbin'].join(delimiter) };

export async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const options = { cwd, env, timeout: 900_000, maxBuffer: 64 << 20 };
  const running = promisify(execFile)(program, args, options);
  running.child.stdin?.end();
  return (await running).stdout;
}

export async function writeFiles(root: string, files: Files): Promise<void> {
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), content, { mode: 0o755 });
  }
}

/** The kernel unpacks any number of such archives, one after the other. */
export async function packFolder(folder: string, archive: string): Promise<void> {
  await run(folder, 'sh', '-c', 'find . | cpio --quiet -o -H newc -R 0:0 >"$0"', archive);
}
