import type { RunView } from '../runs/run.types.js';
import type { StartedRun } from '../runs/runs.service.js';
import { stopRequested } from './context.js';
import { exitCodeOf } from './exit.js';
import type { JsonOption } from './options.js';
import { withCure } from './print/cures.js';
import { printJson, warn } from './print/output.js';
import { liveProgress, plainProgress } from './print/progress.js';
import { printRun, type ResultDetail, tabletLabel } from './print/results.js';
import type { Services } from './services.js';

/** Shows a run's progress, lets Ctrl-C end it safely, and sets the exit code. */
export async function followRun({ runs }: Services, { run, done }: StartedRun): Promise<RunView> {
  void stopRequested().then(() => run.cancel());
  for (const warning of run.warnings) warn(warning);
  const display =
    process.stderr.isTTY && process.stderr.columns > 0
      ? await liveProgress(run.view())
      : plainProgress();
  const subscription = runs.events.subscribe((event) => {
    if (event.type === 'progress') display.update(event.device);
  });
  const view = await done.finally(() => {
    subscription.unsubscribe();
    display.close();
  });
  printWarnings(view);
  process.exitCode = exitCodeOf(view);
  return view;
}

/** What many tablets share, such as a CA that expires, is said once. */
function printWarnings({ devices }: RunView): void {
  const concerned = new Map<string, string[]>();
  for (const device of devices) {
    for (const text of device.warningDetails.map(withCure))
      concerned.set(text, [...(concerned.get(text) ?? []), tabletLabel(device)]);
  }
  for (const [text, labels] of concerned) warn(`${labels.join(', ')}: ${text}`);
}

export function reportRun(view: RunView, { json, ownNetworks }: JsonOption & ResultDetail): void {
  if (json) printJson(view);
  else printRun(view, { ownNetworks });
}
