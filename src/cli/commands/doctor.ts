import type { Command } from 'commander';
import { Settings } from '../../common/settings.js';
import { EXIT } from '../exit.js';
import { type JsonOption, jsonOption } from '../options.js';
import { withCure } from '../print/cures.js';
import { note, print, printJson, writePrivateFile } from '../print/output.js';

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('check adb, the database, the key and each tablet, and say what to do')
    .option(
      '--report <file>',
      'also write a new text file to send with a bug report; it holds no secret',
    )
    .addOption(jsonOption())
    .action(async ({ json, report }: JsonOption & { report?: string }) => {
      const settings = new Settings(process.env);
      const { examine } = await import('../../doctor/doctor.js');
      const examination = await examine(settings);
      const { checks } = examination;
      if (report !== undefined) {
        const { doctorReport } = await import('../../doctor/report.js');
        writePrivateFile(report, await doctorReport(settings, examination));
        note(`Wrote ${report}. It holds no password, key, SSID or serial.`);
      }
      if (checks.some(({ status }) => status === 'failed')) process.exitCode = EXIT.error;
      if (json) return printJson({ checks });
      for (const check of checks) {
        const { status, subject, name, number, code } = check;
        const inReport = report !== undefined && number && `[Tablet ${number} in the report]`;
        const what = [subject, name && `"${name}"`, inReport].filter(Boolean).join(' ');
        print(`${status.padEnd(7)} ${what}${code ? ` (${code})` : ''}: ${withCure(check)}`);
      }
    });
}
