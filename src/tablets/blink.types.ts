/** A tablet that has been asked to show itself, and has agreed. */
export interface Identified {
  id: string;
  /** How long it goes on from now. */
  seconds: number;
  /** What to look for, as a sentence. */
  message: string;
}
