// The folders on a tablet's PATH. Tablets of one version share theirs.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** Sends its arguments to the model, and runs the line of bash that comes back. */
const SHIM = `
exec 19<>"/dev/tcp/127.0.0.1/\${TABLET_PORT:?}" || kill -KILL 0
{ printf '%s\\0' "$#" "$TABLET_UID" "\${0##*/}" "$@"; umask; } >&19
IFS= read -r -d '' reply <&19 || kill -KILL 0
eval "$reply"
`;

/** By the API level that brought them. The host runs the first list, the model the second. */
const TOOLS: [since: number, host: string, model: string][] = [
  [
    21,
    'cat cmp date dd du grep nohup readlink touch',
    'chcon chmod chown cp df getenforce getprop',
  ],
  [21, '', 'id ls mkdir mount mv ps reboot restorecon rm rmdir setprop sleep umount'],
  [23, 'basename cut dirname echo env expr false find head mktemp od printf sed', 'chgrp md5sum'],
  [23, 'seq sha1sum sort tail tee timeout tr true uniq wc which xargs', 'pidof setsid stat'],
  [24, 'base64', ''],
  [26, 'sha256sum', ''],
];

let home: string | undefined;
let users = 0;
const located = new Map<string, string | undefined>();

export function locate(name: string): string | undefined {
  if (!located.has(name)) {
    const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/bin', '/bin'];
    const candidates = folders.map((folder) => join(folder, name));
    located.set(
      name,
      candidates.find((path) => fs.existsSync(path)),
    );
  }
  return located.get(name);
}

export function hostProgram(name: string): string {
  const path = name === 'sh' ? '/bin/sh' : locate(name);
  if (!path) throw new Error(`Virtual tablets need ${name}, which is not on PATH. Install it.`);
  return path;
}

/** The temporary folder of this process's tablets. Each call needs a `releaseHome`. */
export function acquireHome(): string {
  if (!home) {
    const shim = `#!${hostProgram('bash')}${SHIM}`;
    home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'virtual-tablets-')));
    fs.writeFileSync(join(home, 'shim'), shim, { mode: 0o755 });
    fs.writeFileSync(join(home, 'no-op'), '#!/bin/sh\n', { mode: 0o755 });
  }
  users++;
  return home;
}

export function releaseHome(): void {
  if (--users > 0 || !home) return;
  fs.rmSync(home, { recursive: true, force: true });
  home = undefined;
}

export function toolFolder(
  base: string,
  config: { api: number; shell: string; inotifyd: boolean },
  recovery: boolean,
): string {
  const api = recovery ? 26 : config.api;
  const folder = join(base, ['bin', api, config.shell, config.inotifyd, recovery].join('-'));
  if (fs.existsSync(folder)) return folder;
  const shell = hostProgram(config.shell);
  fs.mkdirSync(folder);
  const link = (target: string | undefined, name: string) => {
    if (target && name) fs.symlinkSync(target, join(folder, name));
  };
  const modelled = recovery
    ? []
    : ['am', 'dumpsys', 'input', 'service', 'settings', 'start', 'stop', 'svc'];
  if (!recovery && api >= 24) modelled.push('cmd');
  if (api < 23) modelled.push('md5');
  if (api >= 23 && config.inotifyd) modelled.push('inotifyd');
  for (const [, host, model] of TOOLS.filter(([since]) => since <= api)) {
    for (const name of host.split(' ')) link(locate(name), name);
    modelled.push(...model.split(' '));
  }
  for (const name of modelled) link(join(base, 'shim'), name);
  link(join(base, 'no-op'), 'sync');
  link(shell, 'sh');
  return folder;
}
