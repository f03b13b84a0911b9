/** Drops the advice that a message gives for the command line; the page's own fields do that job. */
export function withoutFlags(message: string): string {
  return message
    .replace(
      /\. (Add a first row such|Choose one by its|Say which does|Map \w+ to|To read one, use --).*$/,
      '.',
    )
    .replace(/: --map .*$/, '.')
    .replace(/name its encoding, as in --.*$/, 'choose its encoding under Options.')
    .replace(/ \(--[a-z-]+\)\.$/, '.');
}
