import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { Database, type Transaction } from '../database/database.js';
import { Vault } from '../database/keys/vault.js';
import type { Network } from '../wifi/network.js';
import type { Ssid } from '../wifi/ssid.js';
import { Catalogue } from './catalogue.js';
import { CatalogueRepository } from './catalogue.repository.js';
import { EditsRepository } from './edits/edits.repository.js';
import type { EditsBySsid } from './edits/edits.js';
import { ActivityRepository, type CatalogueEntry } from './history/activity.repository.js';
import { changesTo } from './network-change.js';

export interface CatalogueChange<Result> {
  result: Result;
  /** Absent when there is nothing to write, as in a dry run. */
  write?: CatalogueWrite;
}

/** All of it is written in one transaction. */
export interface CatalogueWrite {
  put: Network[];
  remove: Ssid[];
  /** It goes into the history, with the networks' names and fields. Absent if none changes. */
  entry: CatalogueEntry | undefined;
  /** An import and its undo say which edits remain. Any other change is itself an edit. */
  edits?: EditsBySsid;
  alongside?: (tx: Transaction) => Promise<void>;
}

type ChangeListener = (before: Catalogue, after: Catalogue) => Promise<void>;

@Injectable()
export class CatalogueService {
  private loaded: { revision: number; catalogue: Promise<Catalogue> } | undefined;
  private readonly oneWriter = pLimit(1);
  private readonly listeners: ChangeListener[] = [];

  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
    private readonly networks: CatalogueRepository,
    private readonly edits: EditsRepository,
    private readonly activity: ActivityRepository,
  ) {}

  revision(): Promise<number> {
    return this.networks.revision();
  }

  async current(): Promise<Catalogue> {
    const revision = await this.revision();
    if (this.loaded?.revision !== revision) {
      this.loaded = { revision, catalogue: this.load(revision) };
      this.loaded.catalogue.catch(() => (this.loaded = undefined));
    }
    return this.loaded.catalogue;
  }

  /** Each change that this process commits waits for the listener, which must not make another. */
  afterChange(listener: ChangeListener): void {
    this.listeners.push(listener);
  }

  /** Plans outside the transaction, and plans again if another process wrote in between. */
  change<Result>(
    plan: (catalogue: Catalogue) => CatalogueChange<Result> | Promise<CatalogueChange<Result>>,
  ): Promise<Result> {
    return this.oneWriter(async () => {
      for (;;) {
        const before = await this.current();
        const { result, write } = await plan(before);
        if (!write) return result;
        const after = this.changed(before, write);
        await after.prepareLike(before);
        if (await this.database.transaction((tx) => this.write(tx, before, write))) {
          this.loaded = { revision: after.revision, catalogue: Promise.resolve(after) };
          for (const listener of this.listeners) await listener(before, after);
          return result;
        }
      }
    });
  }

  private async write(tx: Transaction, before: Catalogue, write: CatalogueWrite): Promise<boolean> {
    if (!(await this.networks.advanceFrom(before.revision, tx))) return false;
    const { entry, edits, alongside } = write;
    const changes = changesTo(before.bySsid, write);
    await this.networks.write(changes, tx);
    if (edits) await this.edits.replace(edits, tx);
    else if (entry) await this.edits.note(changes, entry.actor, tx);
    if (entry) await this.activity.recordChanges(entry, before.revision + 1, changes, tx);
    await alongside?.(tx);
    return true;
  }

  private changed(before: Catalogue, { put, remove }: CatalogueWrite): Catalogue {
    const bySsid = new Map(before.bySsid);
    for (const ssid of remove) bySsid.delete(ssid);
    for (const network of put) bySsid.set(network.ssid, network);
    return new Catalogue(before.revision + 1, bySsid, this.vault);
  }

  private async load(revision: number): Promise<Catalogue> {
    const bySsid = await this.networks.readAll();
    // A write between two batches would leave a mix of two catalogues.
    const latest = await this.revision();
    return latest === revision ? new Catalogue(revision, bySsid, this.vault) : this.load(latest);
  }
}
