// A tablet's paths are made relative to the shell's working folder, which decides what it can see.
import { posix } from 'node:path';

export const PREFIX = '__tablet__';

const DEVICE_PATH =
  /(?<![\w./*})])\/(?=(?:data|system|system_root|sdcard|storage|sys|proc|cache|vendor|mnt|sbin|etc|tmp)(?![\w-]))/g;

/** The shell user's view has a link loop in place of each folder that it may not enter. */
const LOOP = 'Too many levels of symbolic links';

export function translate(command: string): string {
  return command.replace(DEVICE_PATH, `${PREFIX}/`);
}

export function untranslate(text: string): string {
  return text.replaceAll(`${PREFIX}/`, '/').replaceAll(LOOP, 'Permission denied');
}

export function untranslateOutput(chunk: Buffer): Buffer {
  if (!chunk.includes(PREFIX) && !chunk.includes(LOOP)) return chunk;
  return Buffer.from(untranslate(chunk.toString('latin1')), 'latin1');
}

/** An absolute path on the tablet, which can never climb out of it. */
export function devicePath(argument: string): string {
  return posix.resolve('/', untranslate(argument));
}

export function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
