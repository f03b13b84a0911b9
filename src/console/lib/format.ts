const DATE_TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const RELATIVE = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });
const NUMBER = new Intl.NumberFormat('en');
const LIST = new Intl.ListFormat('en-GB');
const MINUTES_IN = { day: 1440, hour: 60, minute: 1 } as const;

export const compareNaturally = new Intl.Collator('en', { numeric: true }).compare;

export function number(value: number): string {
  return NUMBER.format(value);
}

export function plural(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Such as "A and B", or "A, B, C and 9 more". */
export function someOf(names: string[], most = 3): string {
  if (names.length <= most) return LIST.format(names);
  return `${names.slice(0, most).join(', ')} and ${number(names.length - most)} more`;
}

export function date(iso: string): string {
  return DATE.format(new Date(iso));
}

export function dateTime(iso: string): string {
  return DATE_TIME.format(new Date(iso));
}

export function timeAgo(iso: string, now: number): string {
  const minutes = (now - Date.parse(iso)) / 60_000;
  const unit = (['day', 'hour', 'minute'] as const).find((name) => minutes >= MINUTES_IN[name]);
  return unit ? RELATIVE.format(-Math.floor(minutes / MINUTES_IN[unit]), unit) : 'just now';
}

export function duration(ms: number): string {
  if (ms < 60_000) return `${(ms / 1000).toFixed(1)} s`;
  return `${Math.floor(ms / 60_000)} min ${Math.floor(ms / 1000) % 60} s`;
}

export function rate(bytesPerSecond: number): string {
  return bytesPerSecond < 1e6
    ? `${Math.ceil(bytesPerSecond / 1e3)} kB/s`
    : `${(bytesPerSecond / 1e6).toFixed(1)} MB/s`;
}

/** Joins the parts that are there. */
export function dotted(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}

export function splitGroups(text: string): string[] {
  return text
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
}
