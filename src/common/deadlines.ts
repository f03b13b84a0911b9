const MILLISECONDS = {
  /** An adb server lists its tablets. */
  list: 10_000,
  /** Longer than Magisk shows its prompt by default, so that a tap can still count. */
  probe: 20_000,
  command: 30_000,
  push: 45_000,
  /** A tablet or adb server comes back after a brief fault. */
  reconnect: 15_000,
  stop: 30_000,
  radioStart: 45_000,
  frameworkStart: 120_000,
  reboot: 240_000,
  /** A list of networks that stays the same for this long is Android's last word. */
  settledList: 4_000,
  /** The Wi-Fi service answers with an empty list until the boot is complete. */
  emptyList: 45_000,
  /** Between two looks at a watched tablet's switches. */
  radioPoll: 10_000,
};

export type Deadlines = Readonly<typeof MILLISECONDS>;

export function scaledDeadlines(scale: number): Deadlines {
  const entries = Object.entries(MILLISECONDS).map(([name, ms]) => [name, Math.ceil(ms * scale)]);
  return Object.fromEntries(entries) as Deadlines;
}
