import { quote } from './shell/script.js';
import type { AndroidTablet } from './tablet.js';

const ACTION_PREFIX = 'wifleet.intent.action.';

/** Tells apps on the tablet how a provisioning goes. It is a courtesy, so it never fails a run. */
export async function broadcast(
  tablet: AndroidTablet,
  action: 'PROVISION_STARTED' | 'PROVISION_FINISHED',
  extras: Record<string, string | number>,
): Promise<void> {
  if (!tablet.access.runsAndroid) return;
  const options = Object.entries(extras).map(([key, value]) =>
    typeof value === 'number' ? `--el ${key} ${Math.round(value)}` : `--es ${key} ${quote(value)}`,
  );
  await tablet.link
    .shell(`am broadcast -a ${ACTION_PREFIX}${action} ${options.join(' ')}`, {
      timeoutMs: tablet.deadlines.list,
    })
    .catch(() => undefined);
}
