import { caFilePath } from '../ca-file.js';
import type { NetworkProfile } from '../network.js';
import { OPTIONS, printOption } from '../options.js';

/** The supplicant would read the end of a very long comment as a line of its own. */
const NOTE_LINE = /.{1,200}/g;

/** Comment lines for the options that a block has no field for. */
export function optionNotes({ options }: NetworkProfile, caFolder: string): string[] {
  if (!options) return [];
  const notes = OPTIONS.filter(({ name }) => name !== 'caCert' && options[name] !== undefined).map(
    ({ name, column }) =>
      `Not a setting of wpa_supplicant: ${column} ${printOption(name, options)}`,
  );
  if (options.caCert) {
    const path = caFilePath(options.caCert, caFolder);
    notes.push(`Save these lines, without "# ", as ${path}:`, options.caCert);
  }
  return notes.flatMap((note) => note.match(NOTE_LINE) ?? []).map((line) => `# ${line}`);
}
