import { needsFramework } from './framework.js';
import { fail } from './tool.js';

const KEYS: Record<string, string> = { '26': 'POWER', '223': 'SLEEP', '224': 'WAKEUP' };

export const input = needsFramework('input', ({ args: [verb, ...keys] }, device) => {
  const { config, faults, screen } = device;
  if (verb !== 'keyevent' || keys.length === 0) return fail(`Error: Unknown command: ${verb}`);
  if (faults.refusesInput) {
    const reason = 'Injecting to another application requires INJECT_EVENTS permission';
    return fail(`java.lang.SecurityException: ${reason}`, 0);
  }
  for (const key of keys) {
    const name = KEYS[key] ?? key.replace('KEYCODE_', '');
    const awake = { POWER: !config.awake, SLEEP: false, WAKEUP: true }[name] ?? config.awake;
    if (awake !== config.awake) screen.push(awake ? 'on' : 'off');
    config.awake = awake;
  }
  return {};
});
