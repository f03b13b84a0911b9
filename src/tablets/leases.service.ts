import { Injectable } from '@nestjs/common';
import { WifleetError } from '../common/errors.js';
import { newId } from '../common/ids.js';
import { poll } from '../common/poll.js';
import { isRunning, machineName } from '../common/processes.js';
import type { Transaction } from '../database/database.js';
import type { LeaseRow } from '../database/rows.js';
import { LeasesRepository } from './leases.repository.js';

export interface Lease {
  serial: string;
  /** Aborts if another process takes the tablet over, as after this one slept. */
  lost: AbortSignal;
  release(tx?: Transaction): Promise<void>;
}

const LIFETIME_MS = 25_000;
const RENEW_EVERY_MS = 5_000;
// Longer than a lease lasts, so that a dead holder is always outlived.
const WAIT_MS = 28_000;

/** Keeps two runs, in any processes on any hosts, from working on one tablet at once. */
@Injectable()
export class LeasesService {
  private readonly machine = machineName();

  constructor(private readonly leases: LeasesRepository) {}

  async acquire(serial: string, signal: AbortSignal, onWait?: () => void): Promise<Lease> {
    const holder = newId();
    const take = async (): Promise<true | undefined> => {
      if (await this.tryToTake(serial, holder)) return true;
      onWait?.();
      return undefined;
    };
    if (!(await poll(WAIT_MS, take, signal))) throw busy();

    const lost = new AbortController();
    const where = { serial, holder };
    const renew = async (): Promise<void> => {
      if (!(await this.leases.renew(where, expiry()))) lost.abort(busy());
    };
    // A failed renewal is not a loss: the next one tells.
    const timer = setInterval(() => void renew().catch(() => undefined), RENEW_EVERY_MS);
    return {
      serial,
      lost: lost.signal,
      release: async (tx) => {
        clearInterval(timer);
        await this.leases.remove(where, tx);
      },
    };
  }

  private async tryToTake(serial: string, holder: string): Promise<boolean> {
    const lease = { serial, holder, machine: this.machine, pid: process.pid, expiresAt: expiry() };
    if (await this.leases.add(lease)) return true;
    const current = await this.leases.find(serial);
    return current !== null && !this.isAlive(current) && this.leases.replace(current, lease);
  }

  private isAlive({ expiresAt, machine, pid }: LeaseRow): boolean {
    return expiresAt.getTime() > Date.now() && (machine !== this.machine || isRunning(pid));
  }
}

function expiry(): Date {
  return new Date(Date.now() + LIFETIME_MS);
}

function busy(): WifleetError {
  return new WifleetError(
    'TABLET_BUSY',
    'Another run is working on the tablet. Wait for it to end, then run this again.',
  );
}
