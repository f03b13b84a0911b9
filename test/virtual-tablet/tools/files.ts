import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { ROOT } from '../android/disk.js';
import { fail, parseFlags, pause, print, type Tool } from './tool.js';
import { errno, forEachOperand, reasonOf, UserFiles } from './user-files.js';

function destination(files: UserFiles, source: string, target: string): string {
  return files.isFolder(target) ? `${target}/${posix.basename(source)}` : target;
}

export const cp: Tool = async (call, device) => {
  const { flags, operands } = parseFlags(call.args, 'afp');
  const files = new UserFiles(device, call.uid);
  const target = operands.pop();
  if (!target || operands.length === 0) return fail('cp: Needs 2 arguments');
  const { slowTool } = device.faults;
  for (const source of operands) {
    let subject = source;
    try {
      const bytes = files.read(source);
      const { uid, gid, mode } = files.attributes(source);
      subject = target;
      subject = destination(files, source, target);
      const half = slowTool?.name === 'cp' ? bytes.length >> 1 : bytes.length;
      files.write(subject, bytes.subarray(0, half), mode & ~call.umask);
      if (slowTool?.name === 'cp') {
        await pause(slowTool.ms, call);
        if (files.exists(subject)) files.append(subject, bytes.subarray(half));
      }
      if (flags.has('p') || flags.has('a')) {
        Object.assign(files.attributes(subject), call.uid === ROOT ? { uid, gid, mode } : { mode });
      }
    } catch (error) {
      return fail(`cp: ${subject}: ${reasonOf(error)}`);
    }
  }
  return {};
};

export const mv: Tool = (call, device) => {
  const { operands } = parseFlags(call.args, 'f');
  const files = new UserFiles(device, call.uid);
  const target = operands.pop() ?? '';
  return forEachOperand(call, operands, (source) => {
    files.rename(source, destination(files, source, target));
  });
};

export const rm: Tool = (call, device) => {
  const { flags, operands } = parseFlags(call.args, 'frR');
  const files = new UserFiles(device, call.uid);
  const forced = flags.has('f');
  const paths = forced ? operands.filter(Boolean) : operands;
  if (forced && paths.length === 0) return {};
  return forEachOperand(call, paths, (path) => {
    if (forced && !files.exists(path)) return;
    if (files.isFolder(path) && !flags.has('r') && !flags.has('R')) throw errno('EISDIR');
    for (const item of files.tree(path).reverse()) files.remove(item);
  });
};

export const rmdir: Tool = (call, device) => {
  const files = new UserFiles(device, call.uid);
  return forEachOperand(call, parseFlags(call.args, '').operands, (path) => {
    if (!files.stat(path).isDirectory()) throw errno('ENOTDIR');
    files.remove(path);
  });
};

export const mkdir: Tool = (call, device) => {
  const { flags, operands } = parseFlags(call.args, device.toolApi < 23 ? 'p' : 'pm:');
  const files = new UserFiles(device, call.uid);
  const given = flags.get('m');
  const mode = given ? parseInt(given, 8) : 0o777 & ~call.umask;
  return forEachOperand(call, operands, (path) => {
    if (flags.has('p')) files.makeFolders(path, mode);
    else files.makeFolder(path, mode);
  });
};

export const md5sum: Tool = ({ name, args: [path = ''], uid }, device) => {
  try {
    const bytes = new UserFiles(device, uid).read(path);
    return print(`${createHash('md5').update(bytes).digest('hex')}  ${path}`);
  } catch (error) {
    return fail(`${name}: ${path}: ${reasonOf(error)}`);
  }
};
