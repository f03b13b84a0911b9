/** Such as ac.uk, under which anyone may register a name. */
const PUBLIC_SUFFIX =
  /^(?:[^.]*|(?:ac|co|com|edu|go|gov|k12|ne|net|or|org|sch|school)\.[a-z]{2}|k12\.[a-z]{2}\.us)$/;

export function isPublicSuffix(domain: string): boolean {
  return PUBLIC_SUFFIX.test(domain.toLowerCase());
}

/** Android matches a domain by whole labels, from the right. */
export function isWithin(name: string, domain: string): boolean {
  return `.${name.toLowerCase()}`.endsWith(`.${domain.toLowerCase()}`);
}

/** The narrowest domain that covers them all, if one organisation could own it. Each may be a list. */
export function commonDomain(...domains: string[]): string | undefined {
  const names = domains.flatMap((domain) => domain.split(';'));
  const labels = names[0]?.toLowerCase().split('.') ?? [];
  return labels
    .map((_, index) => labels.slice(index).join('.'))
    .find((parent) => !isPublicSuffix(parent) && names.every((name) => isWithin(name, parent)));
}

export function areRelated(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase() || commonDomain(one, other) !== undefined;
}

/** What to do about a list of domains, for tablets that take only one. It has no full stop. */
export function singleDomainCure(list: string): string {
  const parent = commonDomain(list);
  return parent
    ? `To trust every server under ${parent}, run: wifleet networks set SSID --domain ${parent}`
    : 'Choose one of them with: wifleet networks set SSID --domain DOMAIN';
}
