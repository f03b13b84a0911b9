/** What a person's text means, or why it cannot be used. */
export type Reading<Value> =
  | { value: Value; fault?: undefined }
  /** Starts in lower case with "it", names the cure, and never quotes the text. */
  | { value?: undefined; fault: string };
