import { visibleName } from '../common/text.js';

const MAX_NAME_LENGTH = 60;
const MAX_NOTE_LENGTH = 1000;

export function nameProblem(name: string): string | undefined {
  return name.length > MAX_NAME_LENGTH || /\p{Cc}/u.test(name)
    ? `A name is one line of up to ${MAX_NAME_LENGTH} characters. Shorten it.`
    : undefined;
}

export function noteProblem(note: string): string | undefined {
  return note.length > MAX_NOTE_LENGTH || /[^\P{Cc}\t\n]/u.test(note)
    ? `A note has up to ${MAX_NOTE_LENGTH} characters, and no control character. Type it again.`
    : undefined;
}

/** Names and serials both pick a tablet, in any case, so no two may be alike. */
export function nameKey(nameOrSerial: string): string {
  return visibleName(nameOrSerial).toLowerCase();
}

export function nameTaken(name: string, ownerSerial: string): string {
  return `Tablet ${ownerSerial} already goes by "${name}". Pick another name.`;
}
