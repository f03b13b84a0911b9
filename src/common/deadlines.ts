const MILLISECONDS = {
  /** An adb server lists its tablets. */
  list: 10_000,
  /** Longer than Magisk shows its prompt by default, so that a tap can still count. */
  probe: 20_000,
  command: 30_000,
  /** In place of dumpsys's own 10 s, which a slow tablet needs for its bug report. */
  dump: 30_000,
  push: 45_000,
  /** adb lists a tablet that has just been plugged in as offline or authorizing for a moment. */
  handshake: 5_000,
  /** A tablet or adb server comes back after a brief fault. */
  reconnect: 15_000,
  stop: 30_000,
  radioStart: 45_000,
  frameworkStart: 120_000,
  reboot: 240_000,
  /** A list of networks that stays the same for this long is Android's last word. */
  settledList: 4_000,
  /** A list that may not be loaded yet: an empty one from Android 8, or up to 7.1 the old one. */
  pendingList: 45_000,
  /** Android says that it is still loading, at about 33 supplicant requests for each network. */
  loading: 240_000,
  /** From Android 15 an inexact alarm writes the store, up to 17.5 s after a change. */
  bufferedSave: 18_000,
  /** `watch` repairs only when the catalogue has been left alone for this long. */
  catalogueQuiet: 5_000,
  /** Between two looks at a watched tablet's switches. */
  radioPoll: 10_000,
};

export type Deadlines = Readonly<typeof MILLISECONDS>;

/** Not scaled by WIFLEET_TIMEOUT_SCALE, because a slow hub does not slow Android's timers. */
export function fixedDelay(deadlines: Deadlines, name: keyof Deadlines): number {
  return Math.min(deadlines[name], MILLISECONDS[name]);
}

export function scaledDeadlines(scale: number): Deadlines {
  const entries = Object.entries(MILLISECONDS).map(([name, ms]) => [name, Math.ceil(ms * scale)]);
  return Object.fromEntries(entries) as Deadlines;
}
