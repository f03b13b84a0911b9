import { type Command, Option } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { MAX_CA_FILE_BYTES, readCa } from '../../wifi/certificate.js';
import type { OptionsPatch } from '../../wifi/network.js';
import { type OptionDescription, OPTIONS, readOption } from '../../wifi/options.js';
import type { Reading } from '../../wifi/reading.js';
import { readInput } from '../input.js';

const HEADING = 'Advanced (an empty value, as in --proxy=, clears one):';

export function addOptionFlags(command: Command): void {
  for (const { flag, help } of OPTIONS) {
    const description = help.charAt(0).toLowerCase() + help.slice(1);
    command.addOption(new Option(flag, description).helpGroup(HEADING));
  }
}

/** The parsed flags, with the text of each network option replaced by its value. */
export async function readOptionFlags<Flags extends object>(
  flags: Flags,
): Promise<Flags & OptionsPatch> {
  const read = new Map<string, unknown>(Object.entries(flags));
  for (const option of OPTIONS) {
    const flag = new Option(option.flag);
    const text = read.get(flag.attributeName());
    if (typeof text !== 'string') continue;
    const { value, fault } = await readFlag(option, text);
    if (fault) {
      const errors = [{ field: option.name, message: fault }];
      throw new WifleetError('INVALID_INPUT', `--${flag.name()}: ${fault}`, { errors });
    }
    read.delete(flag.attributeName());
    read.set(option.name, value);
  }
  return Object.fromEntries(read) as Flags & OptionsPatch;
}

async function readFlag(option: OptionDescription, text: string): Promise<Reading<unknown>> {
  if (option.kind !== 'certificate' || !text) return readOption(option.name, text);
  const ca = readCa(await readInput(text, MAX_CA_FILE_BYTES));
  return ca.value ? { value: ca.value.pem } : ca;
}
