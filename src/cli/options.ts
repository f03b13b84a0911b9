import { type Command, InvalidArgumentError, Option } from 'commander';
import { WifleetError } from '../common/errors.js';
import type { Selection } from '../tablets/targets.service.js';

export interface JsonOption {
  json?: boolean;
}

export function jsonOption(): Option {
  return new Option('--json', 'print the result as JSON');
}

export function concurrencyOption(): Option {
  const description = 'tablets at once on each adb server (default: 32)';
  return new Option('--concurrency <n>', description).argParser(wholeNumber(1, 1000));
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Groups may be repeated or separated by commas, and "" means none. */
export function groupList(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(/[,;]/).filter((name) => name.trim())];
}

export function emptyValueHint(flag: string): string {
  return `For an empty value write ${flag}= (PowerShell drops "").`;
}

/** Without its "", `--group "" --hidden` would name a group "--hidden". */
export function refuseOptionAsValue({ options }: Command, argv: string[]): void {
  const words = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const flags = ['--help', ...options.map(({ long }) => long)];
  for (const [index, word] of words.entries()) {
    const [next] = (words[index + 1] ?? '').split('=');
    if (!flags.includes(next) || !options.some((one) => one.required && one.long === word))
      continue;
    throw new WifleetError(
      'INVALID_INPUT',
      `${word} needs a value, and ${next} is another option. ${emptyValueHint(word)}`,
    );
  }
}

export function toSelection(
  ids: string[],
  { group, all }: { group?: string; all?: boolean },
): Selection {
  if ([ids.length > 0, group !== undefined, all].filter(Boolean).length !== 1) {
    throw new WifleetError(
      'INVALID_INPUT',
      'Say which tablets, in one way: their IDs, --group G or --all.',
    );
  }
  return all ? { all } : group === undefined ? { devices: ids } : { group };
}
