import type { Warning } from '../common/errors.js';
import type { TabletsRepository } from '../tablets/tablets.repository.js';
import type { Limits } from '../provisioning/plan.js';
import type { TabletRun } from '../runs/tablet-run.js';
import type { Ssid } from '../wifi/ssid.js';

const MOST_RESTARTS = 3;
const WINDOW_MINUTES = 10;
const WINDOW_MS = WINDOW_MINUTES * 60_000;

/** What `watch` may do to a tablet. It is kept in the database, so a replug or a new process changes nothing. */
export class WatchLimits implements Limits {
  /** These were switched on again once with this password, and Android would only refuse it again. */
  readonly staysDisabled: ReadonlySet<Ssid>;
  /** Above zero once a restart has been refused. */
  heldBackMs = 0;
  private readonly restarts: number[];

  constructor(
    private readonly tabletRun: TabletRun,
    private readonly tablets: TabletsRepository,
  ) {
    const { record, state, catalogue, wanted } = tabletRun;
    const hashes = state.current.lifted;
    const lifted = wanted.networks.filter(
      (network) =>
        network.ssid in hashes && hashes[network.ssid] === catalogue.passwordHash(network),
    );
    this.staysDisabled = new Set(lifted.map(({ ssid }) => ssid));
    this.restarts = record.restarts.filter((time) => Math.abs(Date.now() - time) < WINDOW_MS);
  }

  refuseRestart(): Warning | undefined {
    const oldest = this.restarts.at(-MOST_RESTARTS);
    // A framework that is down has to be started anyway.
    if (oldest === undefined || this.tabletRun.tablet.probe.build.frameworkStopped)
      return undefined;
    this.heldBackMs = Math.max(1, oldest + WINDOW_MS - Date.now());
    const message = `Watch has restarted it ${MOST_RESTARTS} times in ${WINDOW_MINUTES} minutes, so this repair waits ${Math.ceil(this.heldBackMs / 60_000)} min. Provision it yourself to repair it now.`;
    return { code: 'restart-held-back', message };
  }

  async countRestart(): Promise<void> {
    this.restarts.push(Date.now());
    await this.tablets.update(this.tabletRun.record.serial, { restarts: this.restarts });
  }
}
