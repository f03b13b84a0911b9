import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { type Command, Option } from 'commander';
import { WifleetError } from '../common/errors.js';
import { readInput } from './input.js';

const MAX_PASSWORD_FILE_BYTES = 4096;

export interface PasswordFlags {
  password?: string;
  passwordStdin?: boolean;
  passwordFile?: string;
}

export function addPasswordFlags(command: Command): Command {
  const file = new Option('--password-file <file>', 'read the password from a file');
  return (
    command
      .option('--password-stdin', 'read the password from stdin, or from a prompt on a terminal')
      .addOption(file.conflicts('passwordStdin'))
      // Declared so that the refusal can explain itself.
      .addOption(new Option('--password [value]').hideHelp())
  );
}

export function refusePasswordArgument({ password }: PasswordFlags): void {
  if (password === undefined) return;
  const message =
    'Other users can see a command line, so it takes no password. Use --password-stdin or --password-file.';
  throw new WifleetError('INVALID_INPUT', message);
}

/** Only the mark and line end that an editor or `echo` adds are dropped; spaces belong to the password. */
export async function readPassword(path: string): Promise<string> {
  const bytes = await readInput(path, MAX_PASSWORD_FILE_BYTES);
  try {
    // Windows PowerShell writes UTF-16.
    const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/[\r\n]+$/, '');
  } catch {
    throw new WifleetError('INVALID_INPUT', 'The password is not UTF-8 text. Save it as UTF-8.');
  }
}

/** From a prompt on a terminal, and otherwise from stdin. */
export function askForPassword(label: string): Promise<string> {
  return process.stdin.isTTY ? promptForPassword(label) : readPassword('-');
}

async function promptForPassword(label: string): Promise<string> {
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true });
  const abandoned = new AbortController();
  terminal.on('close', () => abandoned.abort());
  process.stderr.write(`Password for ${label} (not shown): `);
  try {
    return await terminal.question('', { signal: abandoned.signal });
  } catch {
    throw new WifleetError('CANCELLED', 'No password was typed, so nothing was changed.');
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}
