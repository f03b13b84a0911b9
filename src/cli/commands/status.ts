import { type Command, Option } from 'commander';
import {
  DEFAULT_UNSEEN_DAYS,
  groupedByCode,
  MAX_UNSEEN_DAYS,
  type Problem,
} from '../../status/problem.js';
import { withServices } from '../context.js';
import { EXIT } from '../exit.js';
import { type JsonOption, jsonOption, wholeNumber } from '../options.js';
import { withCure } from '../print/cures.js';
import { print, printJson, warn } from '../print/output.js';

interface Options extends JsonOption {
  unseenDays: number;
  all?: boolean;
}

const PROBLEMS_OF_A_KIND = 20;

export function unseenDaysOption(): Option {
  return new Option(
    '--unseen-days <n>',
    'report a tablet that has not been seen for this many days',
  )
    .argParser(wholeNumber(0, MAX_UNSEEN_DAYS))
    .default(DEFAULT_UNSEEN_DAYS);
}

export function addStatus(program: Command): void {
  program
    .command('status')
    .description('list what needs you; needs no tablet, and exits with 2 if anything does')
    .addOption(unseenDaysOption())
    .option('--all', 'list every problem, however many are alike')
    .addOption(jsonOption())
    .action(({ unseenDays, all, json }: Options) =>
      withServices(async ({ status, catalogue }) => {
        const problems = await status.problems(unseenDays);
        // A scheduled task that looks in the wrong data folder would otherwise never say a word.
        if ((await catalogue.current()).bySsid.size === 0)
          warn('There are no networks. If you have imported some, check WIFLEET_HOME.');
        if (json) printJson({ problems });
        else printProblems(problems, all ? Infinity : PROBLEMS_OF_A_KIND);
        if (problems.length > 0) process.exitCode = EXIT.differs;
      }),
    );
}

function printProblems(problems: Problem[], mostOfAKind: number): void {
  if (problems.length === 0) print('Nothing needs you.');
  for (const alike of groupedByCode(problems)) {
    for (const problem of alike.slice(0, mostOfAKind))
      print(`${problem.code}: ${withCure(problem)}`);
    if (alike.length > mostOfAKind)
      print(`... and ${alike.length - mostOfAKind} more of this kind (--all lists them)`);
  }
}
