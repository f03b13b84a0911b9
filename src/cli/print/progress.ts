import { printable } from '../../common/text.js';
import {
  countStatuses,
  describeCounts,
  isOver,
  type RunView,
  type Step,
  type TabletProgress,
} from '../../runs/run.types.js';
import { note } from './output.js';
import { tabletLabel } from './results.js';

export interface ProgressDisplay {
  update(device: TabletProgress): void;
  close(): void;
}

const STEP_WORDS: Record<Step, string> = {
  probe: 'probing',
  wait: 'waiting for another run',
  read: 'reading',
  quiet: 'stopping Wi-Fi',
  backup: 'backing up and merging',
  push: 'pushing',
  install: 'setting owner and mode',
  apply: 'changing networks',
  start: 'starting Wi-Fi',
  reboot: 'rebooting',
  verify: 'verifying',
  'roll-back': 'putting the backup back',
  restore: 'leaving it as found',
  reconnect: 'reconnecting',
};
const FRAMEWORK_STEP_WORDS = {
  ...STEP_WORDS,
  quiet: 'stopping Android',
  start: 'starting Android',
};
const REDRAW_MS = 80;

function describeProgress({ status, step, push, applied, release }: TabletProgress): string {
  if (!step) return status;
  const words = Number.parseInt(release, 10) >= 8 ? FRAMEWORK_STEP_WORDS : STEP_WORDS;
  if (step === 'apply' && applied) return `${words.apply}, ${applied.done} of ${applied.total}`;
  if (step !== 'push' || !push) return words[step];
  return `${STEP_WORDS.push} ${push.percent}% at ${Math.round(push.bytesPerSecond / 1000)} kB/s`;
}

/** For a pipe or a log: a line for each step, for the end of a push, and for each quarter of `apply`. */
export function plainProgress(): ProgressDisplay {
  const lastSaid = new Map<number, string>();
  return {
    update(device) {
      const { position, step, steps, push, applied } = device;
      if (!step || step === 'probe' || (step === 'push' && push?.percent !== 100)) return;
      const quarter = applied && Math.floor((4 * applied.done) / applied.total);
      const stage = `${steps.length}/${quarter ?? ''}`;
      if (lastSaid.get(position) === stage) return;
      lastSaid.set(position, stage);
      note(`${tabletLabel(device)}: ${describeProgress(device)}`);
    },
    close: () => undefined,
  };
}

/** For a terminal: a live line for each tablet, and for those at work first when they do not all fit. */
export async function liveProgress({ kind, devices: initial }: RunView): Promise<ProgressDisplay> {
  const { createLogUpdate } = await import('log-update');
  const screen = createLogUpdate(process.stderr, { showCursor: true });
  const devices: TabletProgress[] = [...initial];
  const draw = (): void => {
    const room = Math.max(1, process.stderr.rows - 3);
    const shown =
      devices.length <= room ? devices : devices.filter((device) => device.status === 'running');
    const width = Math.max(...shown.map((device) => tabletLabel(device).length));
    const lines = shown.slice(0, room).map((device) => {
      const mark = device.error ? 'x' : isOver(device) ? '+' : '-';
      const line = printable(
        `${mark} ${tabletLabel(device).padEnd(width)}  ${describeProgress(device)}`,
      );
      return line.slice(0, process.stderr.columns - 1);
    });
    screen(`${lines.join('\n')}\n${describeCounts(countStatuses(devices), kind)}`);
  };
  const timer = setInterval(draw, REDRAW_MS);
  let isPushShown = false;
  return {
    update(device) {
      devices[device.position] = device;
      // A small push can start and end between two redraws.
      if (device.step === 'push' && device.push?.percent === 100 && !isPushShown) {
        isPushShown = true;
        draw();
      }
    },
    close() {
      clearInterval(timer);
      screen.clear();
    },
  };
}
