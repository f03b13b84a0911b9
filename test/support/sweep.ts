declare const EXHAUSTIVE: boolean;

/** `npm test` takes the first few cases. `npm run test:system` runs the file again, with them all. */
export function sweep<Case>(cases: readonly Case[], few = 1): readonly Case[] {
  return EXHAUSTIVE ? cases : cases.slice(0, few);
}
