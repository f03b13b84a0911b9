import { existsSync } from 'node:fs';
import { basename, delimiter, extname, join, resolve } from 'node:path';

/** Where wifleet unpacks the adb that it fetches. */
export function fetchedAdbFolder(home: string): string {
  return join(home, 'platform-tools');
}

/** An adb that is there: on the PATH, in an Android SDK, or fetched by wifleet. */
export function findAdb(env: NodeJS.ProcessEnv, home: string): string | undefined {
  const studioSdk = env.LOCALAPPDATA && join(env.LOCALAPPDATA, 'Android', 'Sdk');
  const sdks = [env.ANDROID_HOME, studioSdk].flatMap((sdk) =>
    sdk ? join(sdk, 'platform-tools') : [],
  );
  const inFolders = [...sdks, fetchedAdbFolder(home)].map((folder) => join(folder, 'adb'));
  return ['adb', ...inFolders].map((program) => findProgram(program, env)).find(Boolean);
}

/** On Windows, Node looks only for an .exe, and a package manager's adb is often an adb.cmd. */
export function findProgram(program: string, env = process.env): string | undefined {
  const folders = basename(program) === program ? (env.PATH ?? '').split(delimiter) : ['.'];
  const needsEnding = process.platform === 'win32' && !extname(program);
  const endings = needsEnding ? ['.exe', '.cmd', '.bat'] : [''];
  return folders
    .filter(Boolean)
    .flatMap((folder) => endings.map((end) => resolve(folder.replaceAll('"', ''), program + end)))
    .find((path) => existsSync(path));
}
