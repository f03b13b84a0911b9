import type { ImportField } from '../source.js';

/** For each yes-or-no field, the words of a header that mean its opposite. */
const OPPOSITES: Partial<Record<ImportField, RegExp>> = {
  hidden: /^(?!.*hid(?:e|den)).*(?:visib|broadcast|advertis|show)/,
  autoJoin: /^(?!.*auto).*manual/,
  metered: /unlimited/,
};
const NEGATION =
  /\b(?:disabl|deactivat|prevent|block|suppress|ignore|never|without|don ?t\b|(?:no|not|non|off)\b|(?:no|not|non|un|in)(?=auto|hid|visib|broadcast|meter))/g;
/** A header may go on to list its values, as in "Hidden yes/no". */
const LEGEND = /[([?:=].*|\b(?:yes|on|enabled?)\W+(?:or )?(?:no|off|disabled?)\b|\bor not\b/g;

/** Whether "yes" under this header means "no" for the field. */
export function saysOpposite(field: ImportField, header: string): boolean {
  const opposite = OPPOSITES[field];
  return opposite !== undefined && opposite.test(wordsOf(header)) !== isNegated(header);
}

export function isNegated(header: string): boolean {
  return (wordsOf(header).match(NEGATION) ?? []).length % 2 === 1;
}

function wordsOf(header: string): string {
  return header
    .replace(/([a-z]|SSID)(?=[A-Z])/g, '$1 ')
    .toLowerCase()
    .replace(LEGEND, '')
    .replace(/[^a-z]+/g, ' ');
}
