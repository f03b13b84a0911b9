import { Injectable } from '@nestjs/common';
import { hasCode, WifleetError } from '../common/errors.js';
import { Database } from '../database/database.js';
import { ActivityService } from '../networks/activity.service.js';
import type { Catalogue } from '../networks/catalogue.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { NetworksService, type SetResult } from '../networks/networks.service.js';
import type { Finding } from '../wifi/finding.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import { historyLabel } from './describe-edit.js';
import { findEntry, matchFleet } from './identity/fleet-entry.js';
import {
  type LearnedPassword,
  LearnedPasswordsRepository,
} from './learned-passwords.repository.js';
import { LeasesService } from './leases.service.js';
import { nameKey } from './names.js';
import { StateKeeper } from './state/state-keeper.js';
import { TabletsRepository } from './tablets.repository.js';

/** The admin's choice about a password that somebody typed into a tablet. It needs no tablet. */
@Injectable()
export class LearnedPasswordsService {
  constructor(
    private readonly learned: LearnedPasswordsRepository,
    private readonly tablets: TabletsRepository,
    private readonly catalogue: CatalogueService,
    private readonly networks: NetworksService,
    private readonly database: Database,
    private readonly activity: ActivityService,
    private readonly leases: LeasesService,
  ) {}

  /** Those that wait for the admin. */
  async undecided(): Promise<LearnedPassword[]> {
    const catalogue = await this.catalogue.current();
    return (await this.learned.list()).filter(
      (learned) => !learned.isDismissed && isNewerThan(catalogue, learned),
    );
  }

  /** With `force`, it also replaces a password that the catalogue got after this one was found. */
  async adopt(
    ssid: Ssid,
    { from, force }: { from: string; force?: boolean },
    actor: string,
  ): Promise<SetResult> {
    const { learned, tablet } = await this.find(ssid, from);
    const password = await this.learned.reveal(learned);
    if (password === undefined) throw noneLearned(ssid, from);
    const before = await this.catalogue.current();
    const isInPlace = (await this.networks.get(ssid)).password === password;
    if (!force && !isInPlace && !isNewerThan(before, learned)) {
      throw new WifleetError(
        'CONFLICT',
        `The password of "${ssidLabel(ssid)}" has changed since the one on ${tablet} was found, so yours may be the newer one.`,
        { cure: { code: 'force-adopt' } },
      );
    }
    const result = await this.networks.adoptPassword(ssid, password, tablet, actor);
    const holders = await this.learned.list(ssid);
    await this.learned.remove(learned);
    for (const holder of holders.filter((one) => one.passwordHash === learned.passwordHash)) {
      await this.noteAdopted(holder, before).catch((error: unknown) => {
        // The run that has the tablet is reading it anyway.
        if (!hasCode(error, 'TABLET_BUSY')) throw error;
      });
    }
    return result;
  }

  /** The password is kept, so that it can still be adopted. */
  async dismiss(ssid: Ssid, from: string, actor: string): Promise<void> {
    const { learned, tablet } = await this.find(ssid, from);
    if (learned.isDismissed) return;
    const summary = `Dismissed the password of "${ssidLabel(ssid)}" that was found on ${tablet}`;
    await this.database.transaction(async (tx) => {
      await this.learned.dismiss(learned, tx);
      await this.activity.record({ actor, action: 'dismiss', summary }, tx);
    });
  }

  /** A tablet that still has the adopted password has no longer drifted by it, and need not be fetched. */
  private async noteAdopted(
    { serial, ssid, passwordHash }: LearnedPassword,
    before: Catalogue,
  ): Promise<void> {
    if ((await this.tablets.list({ serial, lifecycle: 'active' })).length === 0) return;
    const lease = await this.leases.acquire(serial, new AbortController().signal);
    try {
      const after = await this.catalogue.current();
      const { record, state } = await this.tablets.get(serial);
      const all = await this.tablets.findings(serial);
      const findings = all.filter((finding) => !isOnlyOtherPassword(finding, ssid));
      const isOnlyChange = after.revision === before.revision + 1;
      const stillHasIt = state.holdings.has[ssid] === passwordHash && findings.length < all.length;
      if (!isOnlyChange || !stillHasIt) return;

      const { digest, networks } = after.wantedFor(record.groups);
      const wanted = { digest, count: networks.length };
      const keeper = new StateKeeper(this.database, this.tablets, serial, state);
      keeper.note({
        type: 'password-adopted',
        reading: { findings, wanted, inPlace: { [ssid]: passwordHash } },
        from: before.wantedFor(record.groups).digest,
      });
      await keeper.close({});
    } finally {
      await lease.release();
    }
  }

  /** A tablet that has been forgotten goes by its serial. */
  private async find(
    ssid: Ssid,
    id: string,
  ): Promise<{ learned: LearnedPassword; tablet: string }> {
    await this.networks.get(ssid);
    const record = findEntry(matchFleet(await this.tablets.list(), []), id)?.record;
    const learned = (await this.learned.list(ssid)).find(({ serial }) =>
      record ? serial === record.serial : nameKey(serial) === nameKey(id),
    );
    if (!learned) throw noneLearned(ssid, id);
    return { learned, tablet: historyLabel(learned.serial, record?.name ?? null) };
  }
}

function isNewerThan(catalogue: Catalogue, { ssid, catalogueHash }: LearnedPassword): boolean {
  const network = catalogue.bySsid.get(ssid);
  return network !== undefined && catalogue.passwordHash(network) === catalogueHash;
}

function isOnlyOtherPassword({ kind, ssid: label, fields }: Finding, ssid: Ssid): boolean {
  return kind === 'joined-with-other-password' && label === ssidLabel(ssid) && fields?.length === 1;
}

function noneLearned(ssid: Ssid, id: string): WifleetError {
  return new WifleetError(
    'NOT_FOUND',
    `No other password for "${ssidLabel(ssid)}" is known from "${id}". Check the tablet's name or serial. If it has joined with one, audit it first.`,
  );
}
