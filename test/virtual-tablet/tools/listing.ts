import { posix } from 'node:path';
import { accountName } from '../android/disk.js';
import { translate } from '../shell/paths.js';
import { fail, parseFlags, print, type Tool } from './tool.js';
import { forEachOperand, UserFiles } from './user-files.js';

function inspect(files: UserFiles, path: string) {
  const stat = files.stat(path);
  const file = files.attributes(path);
  const bits = [...'rwxrwxrwx'].map((letter, index) =>
    file.mode & (0o400 >> index) ? letter : '-',
  );
  return { ...file, stat, permissions: `${stat.isDirectory() ? 'd' : '-'}${bits.join('')}` };
}

function row(
  files: UserFiles,
  path: string,
  name: string,
  flags: Map<string, string>,
  toolbox: boolean,
): string {
  const { stat, permissions, uid, gid, label } = inspect(files, path);
  const long = flags.has('l') || flags.has('n');
  const labelled = flags.has('Z');
  const numeric = flags.has('n') && !(toolbox && labelled);
  const owners = [uid, gid].map((id) => (numeric ? String(id) : accountName(id)));
  const date = stat.mtime.toISOString().slice(0, 16).replace('T', ' ');
  if (toolbox && (long || labelled)) {
    const start = [permissions, ...owners.map((owner) => owner.padEnd(8))].join(' ');
    const size = (stat.isDirectory() ? '' : String(stat.size)).padStart(8);
    return `${start} ${labelled ? `         ${label}` : `${size} ${date}`} ${posix.basename(name)}\n`;
  }
  const context = labelled ? [label] : [];
  const columns = long ? [permissions, 1, ...owners, ...context, stat.size, date] : context;
  return `${[...columns, name].join(' ')}\n`;
}

/** toolbox's up to Android 6, toybox's after. */
export const ls: Tool = (call, device) => {
  const toolbox = device.toolApi < 24;
  const { flags, operands } = parseFlags(call.args, toolbox ? 'lnZda' : 'lnZdaA1L');
  const files = new UserFiles(device, call.uid);
  return forEachOperand(call, operands.length > 0 ? operands : ['/'], (path) => {
    if (flags.has('d') || !files.isFolder(path)) return row(files, path, path, flags, toolbox);
    const showsAll = flags.has('a') || flags.has('A');
    const names = files.list(path).filter((name) => showsAll || !name.startsWith('.'));
    const total =
      !toolbox && (flags.has('l') || flags.has('n')) ? `total ${names.length * 4}\n` : '';
    return (
      total + names.map((name) => row(files, `${path}/${name}`, name, flags, toolbox)).join('')
    );
  });
};

export const stat: Tool = (call, device) => {
  const { flags, operands } = parseFlags(call.args, 'Lc:');
  const files = new UserFiles(device, call.uid);
  return forEachOperand(call, operands, (path) => {
    const { stat, permissions, uid, gid, mode, label } = inspect(files, path);
    const fields: Record<string, string | number> = {
      a: mode.toString(8),
      A: permissions,
      u: uid,
      U: accountName(uid),
      g: gid,
      G: accountName(gid),
      s: stat.size,
      i: stat.ino,
      n: path,
      Y: Math.floor(stat.mtimeMs / 1000),
      Z: Math.floor(stat.ctimeMs / 1000),
      ...(device.toolApi >= 29 && { C: label }),
    };
    const format =
      flags.get('c') ?? '  File: %n\n  Size: %s\nAccess: (%a/%A)\tUid: (%u/%U)\tGid: (%g/%G)';
    return `${format.replace(/%(.)/g, (_, letter: string) => String(fields[letter] ?? '?'))}\n`;
  });
};

export const df: Tool = (call, device) => {
  const full = device.faults.diskFull === true;
  if (device.toolApi < 24) {
    const flag = call.args.find((arg) => arg.startsWith('-'));
    if (flag) return fail(`${flag}: No such file or directory`);
    const sizes = full ? '10.0G    10.0G     0.0K' : '10.0G     2.0G     8.0G';
    return print(
      'Filesystem               Size     Used     Free   Blksize',
      `${call.args[0] ?? translate('/data')}                   ${sizes}   4096`,
    );
  }
  parseFlags(call.args, 'kP');
  const sizes = full ? '10485760         0 100%' : ' 2097152   8388608  20%';
  return print(
    'Filesystem                  1K-blocks     Used Available Use% Mounted on',
    `/dev/block/by-name/userdata  10485760 ${sizes} ${translate('/data')}`,
  );
};
