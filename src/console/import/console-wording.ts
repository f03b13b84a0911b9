/** Drops the advice that a message gives for the command line; the Columns card does that job. */
export function withoutFlags(message: string): string {
  return message.replace(
    /\. (Add a first row such|Choose one by its|Say which does|Map \w+ to|To read one, use --).*$/,
    '.',
  );
}
