import { parse } from 'tldts';

/** A hosting service's customers share a domain as little as those of a registry do. */
const WITH_PRIVATE = { allowPrivateDomains: true, extractHostname: false };

/** Such as ac.uk or ed.jp, under which anyone may register a name. Any single label counts too. */
export function isPublicSuffix(domain: string): boolean {
  return parse(domain.toLowerCase(), WITH_PRIVATE).domain === null;
}

/** As above, but only if the Public Suffix List has it. A server may be called just "radius". */
export function isListedSuffix(domain: string): boolean {
  const { isIcann, isPrivate } = parse(domain.toLowerCase(), WITH_PRIVATE);
  return isPublicSuffix(domain) && (isIcann === true || isPrivate === true);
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
