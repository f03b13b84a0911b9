import { logDecision } from '../../common/debug-log.js';
import type { Database, Transaction } from '../../database/database.js';
import type { Finding } from '../../wifi/finding.js';
import type { TabletFacts } from '../tablet-record.js';
import type { TabletsRepository } from '../tablets.repository.js';
import { nextState, type TabletEvent, type TabletState } from './tablet-state.js';

/** One tablet's state, for whoever holds its lease. */
export class StateKeeper {
  private stored: TabletState;
  /** From the latest reading. */
  private findings: readonly Finding[] | undefined;

  constructor(
    private readonly database: Database,
    private readonly tablets: TabletsRepository,
    private readonly serial: string,
    private state: TabletState,
  ) {
    this.stored = state;
  }

  get current(): TabletState {
    return this.state;
  }

  /** It is stored at the next `save` or `close`. */
  note(event: TabletEvent): void {
    this.state = nextState(this.state, event);
    if ('reading' in event) this.findings = event.reading.findings;
    logDecision('state', { tablet: this.serial, event: event.type, status: this.state.status });
  }

  /** For what a later run must know if this one is cut short. `alongside` shares the transaction. */
  async save(event: TabletEvent, alongside?: (tx: Transaction) => Promise<void>): Promise<void> {
    this.note(event);
    const change = { before: this.stored, after: this.state };
    if (!alongside) await this.tablets.update(this.serial, {}, undefined, change);
    else {
      await this.database.transaction(async (tx) => {
        await alongside(tx);
        await this.tablets.update(this.serial, {}, tx, change);
      });
    }
    this.stored = change.after;
  }

  /** For a fact that a later run must know if this one is cut short. */
  async remember(facts: TabletFacts): Promise<void> {
    await this.tablets.update(this.serial, facts);
  }

  /** Stores all that was noted, with what else was learnt about the tablet. */
  async close(facts: TabletFacts, tx?: Transaction): Promise<void> {
    const { findings, stored: before, state: after } = this;
    await this.tablets.update(this.serial, { ...facts, findings }, tx, { before, after });
  }
}
