import type { Command } from 'commander';
import { Settings } from '../../common/settings.js';
import { EXIT } from '../exit.js';
import { type JsonOption, jsonOption } from '../options.js';
import { print, printJson } from '../print/output.js';

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('check adb, the database, the key and each tablet, and say what to do')
    .addOption(jsonOption())
    .action(async ({ json }: JsonOption) => {
      const settings = new Settings(process.env);
      const { diagnose } = await import('../../doctor/doctor.js');
      const checks = await diagnose(settings);
      if (checks.some(({ status }) => status === 'failed')) process.exitCode = EXIT.error;
      if (json) return printJson({ checks });
      for (const { status, subject, code, message } of checks) {
        print(`${status.padEnd(7)} ${subject}${code ? ` (${code})` : ''}: ${message}`);
      }
    });
}
