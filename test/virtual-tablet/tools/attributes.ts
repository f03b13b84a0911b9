import { ACCOUNTS, policyLabel, ROOT, type Attributes } from '../android/disk.js';
import type { Device } from '../device.js';
import { devicePath } from '../shell/paths.js';
import { fail, parseFlags, type Call, type Reply, type Tool } from './tool.js';
import { errno, forEachOperand, UserFiles } from './user-files.js';

type Change = (file: Attributes, setting: string, path: string) => void;

function changeEach(call: Call, device: Device, takesSetting: boolean, change: Change): Reply {
  const { flags, operands } = parseFlags(call.args, 'RrFfhv');
  const files = new UserFiles(device, call.uid);
  const setting = takesSetting ? (operands.shift() ?? '') : '';
  return forEachOperand(call, operands, (operand) => {
    for (const path of flags.has('R') ? files.tree(operand) : [operand]) {
      const file = { ...files.attributes(path) };
      const ownMode = call.name === 'chmod' && file.uid === call.uid;
      if (call.uid !== ROOT && !ownMode) throw errno('EPERM');
      change(file, setting, devicePath(path));
      device.sandbox.disk.change(files.reach(path), file);
    }
  });
}

/** The recovery knows no names but root's. */
function accountId(name: string, device: Device): number {
  if (/^\d+$/.test(name)) return Number(name);
  const id = device.inRecovery && name !== 'root' ? undefined : ACCOUNTS[name];
  if (id === undefined) throw new Error(`unknown user or group '${name}'`);
  return id;
}

function applySymbolic(mode: number, clause: string): number {
  const [, who, operator, what = ''] = /^([ugoa]*)([-+=])([rwx]*)$/.exec(clause) ?? [];
  if (!operator) throw new Error('Bad mode');
  const sum = (letters: string, bits: Record<string, number>) =>
    [...letters].reduce((total, letter) => total | (bits[letter] ?? 0), 0);
  const scope = sum(who || 'a', { u: 0o700, g: 0o070, o: 0o007, a: 0o777 });
  const bits = scope & sum(what, { r: 0o444, w: 0o222, x: 0o111 });
  return operator === '-' ? mode & ~bits : (operator === '=' ? mode & ~scope : mode) | bits;
}

export const chmod: Tool = (call, device) =>
  changeEach(call, device, true, (file, mode) => {
    if (/^[0-7]+$/.test(mode)) file.mode = parseInt(mode, 8);
    else if (device.toolApi < 23) throw new Error('Bad mode');
    else file.mode = mode.split(',').reduce(applySymbolic, file.mode);
  });

export const chown: Tool = (call, device) =>
  changeEach(call, device, true, (file, owner) => {
    const [user, group] = owner.split(device.toolApi < 23 ? ':' : /[:.]/);
    const uid = user ? accountId(user, device) : file.uid;
    const gid = group ? accountId(group, device) : file.gid;
    Object.assign(file, { uid, gid });
  });

export const chgrp: Tool = (call, device) =>
  changeEach(call, device, true, (file, group) => {
    file.gid = accountId(group, device);
  });

export const chcon: Tool = (call, device) =>
  changeEach(call, device, true, (file, label) => {
    if (!/^u:object_r:\w+:s0$/.test(label)) throw new Error('Invalid argument');
    file.label = label;
  });

export const restorecon: Tool = (call, device) => {
  if (device.inRecovery) return fail('restorecon: could not load file_contexts');
  return changeEach(call, device, false, (file, _, path) => {
    file.label = policyLabel(path, device.config.api);
  });
};
