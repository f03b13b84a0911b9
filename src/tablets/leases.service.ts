import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { Injectable } from '@nestjs/common';
import { systemCode, WifleetError } from '../common/errors.js';
import { newId } from '../common/ids.js';
import { poll } from '../common/poll.js';
import { Database, isUniqueViolation, type Transaction } from '../database/database.js';
import type { LeaseRow } from '../database/rows.js';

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

  constructor(private readonly database: Database) {}

  async acquire(serial: string, signal: AbortSignal, onWait?: () => void): Promise<Lease> {
    const holder = newId();
    const take = async (): Promise<true | undefined> => {
      if (await this.tryToTake(serial, holder)) return true;
      onWait?.();
      return undefined;
    };
    if (!(await poll(WAIT_MS, take, signal))) throw busy();

    const { lease } = this.database.client;
    const lost = new AbortController();
    const where = { serial, holder };
    const renew = async (): Promise<void> => {
      const { count } = await lease.updateMany({ where, data: { expiresAt: expiry() } });
      if (count === 0) lost.abort(busy());
    };
    // A failed renewal is not a loss: the next one tells.
    const timer = setInterval(() => void renew().catch(() => undefined), RENEW_EVERY_MS);
    return {
      serial,
      lost: lost.signal,
      release: async (tx = this.database.client) => {
        clearInterval(timer);
        await tx.lease.deleteMany({ where });
      },
    };
  }

  private async tryToTake(serial: string, holder: string): Promise<boolean> {
    const { lease } = this.database.client;
    const data = { holder, machine: this.machine, pid: process.pid, expiresAt: expiry() };
    try {
      await lease.create({ data: { serial, ...data } });
      return true;
    } catch (error) {
      if (!isUniqueViolation(error)) throw error;
    }
    const current = await lease.findUnique({ where: { serial } });
    if (!current || this.isAlive(current)) return false;
    const where = { serial, holder: current.holder, expiresAt: current.expiresAt };
    return (await lease.updateMany({ where, data })).count === 1;
  }

  private isAlive({ expiresAt, machine, pid }: LeaseRow): boolean {
    if (expiresAt.getTime() <= Date.now()) return false;
    if (machine !== this.machine) return true;
    try {
      return process.kill(pid, 0);
    } catch (error) {
      return systemCode(error) !== 'ESRCH';
    }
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

/** Names the space in which a process id means something: containers can share a host name. */
function machineName(): string {
  try {
    return `${hostname()} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return hostname();
  }
}
