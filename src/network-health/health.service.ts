import { Injectable } from '@nestjs/common';
import { inBatches } from '../common/batches.js';
import { createPacer } from '../common/pacing.js';
import { sortedNaturally } from '../common/text.js';
import type { Evidence, Joins, JoinVerdict } from '../tablets/tablet-record.js';
import { TabletsRepository } from '../tablets/tablets.repository.js';
import type { Catalogue } from '../networks/catalogue.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { knownGroup } from '../networks/known-group.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import { WRONG_PASSWORD } from './evidence.js';
import { credentialsMark } from './note-joins.js';

export interface NetworkHealth {
  ssid: string;
  ssidHex: string;
  state: 'works' | 'refused' | 'untried';
  /** Why it was refused. */
  reason: string | null;
  /** When we first saw it in this state. */
  since: string | null;
  /** A failure of DHCP or of the internet, which is not the password's fault. */
  problem: string | null;
  tablets: {
    serial: string;
    name: string | null;
    verdict: JoinVerdict;
    reason: string | null;
    firstSeenAt: string;
    /** It was refused with a password that cannot be read, which somebody may have typed wrongly. */
    suspect: boolean;
  }[];
}

type Witness = NonNullable<Evidence['proof']> & {
  serial: string;
  name: string | null;
  suspect: boolean;
};

interface Proven {
  serial: string;
  name: string | null;
  joins: Joins;
}

const CSV_HEADER = ['ssid', 'state', 'reason', 'problem', 'since', 'joined_by', 'refused_on'];

/** Which passwords work, by what the tablets remember of their joins. */
@Injectable()
export class HealthService {
  constructor(
    private readonly catalogue: CatalogueService,
    private readonly tablets: TabletsRepository,
  ) {}

  async list({ group }: { group?: string } = {}): Promise<NetworkHealth[]> {
    const catalogue = await this.catalogue.current();
    const member = group === undefined ? undefined : knownGroup(group, catalogue.groups);
    const witnesses = await this.witnesses(catalogue, this.tablets.joins());
    const list: NetworkHealth[] = [];
    await inBatches(await catalogue.sortedInSlices(), (networks) => {
      const asked = networks.filter(
        ({ groups }) => member === undefined || groups.includes(member),
      );
      list.push(...asked.map(({ ssid }) => healthOf(ssid, witnesses.get(ssid) ?? [])));
    });
    return list;
  }

  /** Only the networks that have ever refused a tablet, whether or not that decides their state. */
  async withRefusals(): Promise<NetworkHealth[]> {
    const proven: Proven[] = [];
    const refusing = new Set<string>();
    const pace = createPacer();
    for await (const tablet of this.tablets.joins()) {
      proven.push(tablet);
      for (const [ssid, evidence] of Object.entries(tablet.joins.networks))
        if (evidence?.proof?.verdict === 'refused') refusing.add(ssid);
      await pace();
    }
    if (refusing.size === 0) return [];
    const witnesses = await this.witnesses(await this.catalogue.current(), proven, refusing);
    const list = Array.from(witnesses, ([ssid, tablets]) => healthOf(ssid, tablets));
    return sortedNaturally(list, ({ ssid }) => ssid);
  }

  private async witnesses(
    catalogue: Catalogue,
    tablets: AsyncIterable<Proven> | Iterable<Proven>,
    only?: ReadonlySet<string>,
  ): Promise<Map<Ssid, Witness[]>> {
    const witnesses = new Map<Ssid, Witness[]>();
    const pace = createPacer();
    for await (const { serial, name, joins } of tablets) {
      for (const [ssid, { mark, proof, retried }] of Object.entries(joins.networks) as [
        Ssid,
        Evidence,
      ][]) {
        if (only && !only.has(ssid)) continue;
        const network = proof && catalogue.bySsid.get(ssid);
        if (!proof || !network || mark !== credentialsMark(catalogue, network)) continue;
        // WEP has no handshake: a tablet with a wrong key associates all the same.
        if (network.security === 'wep') continue;
        const suspect = proof.verdict === 'refused' && proof.unseen === true && !retried;
        const witness = { ...proof, serial, name, suspect };
        if (!witnesses.get(ssid)?.push(witness)) witnesses.set(ssid, [witness]);
      }
      await pace();
    }
    return witnesses;
  }

  async toCsv(list: readonly NetworkHealth[]): Promise<Buffer> {
    const { reportLines, reportToCsv } = await import('../spreadsheet/report-csv.js');
    const pieces = [reportToCsv(CSV_HEADER, [])];
    await inBatches(list, (batch) => pieces.push(reportLines(batch.map(toRow))));
    return Buffer.concat(pieces);
  }
}

function toRow({ ssid, state, reason, problem, since, tablets }: NetworkHealth): string[] {
  const names = (refused: boolean): string =>
    tablets
      .filter(({ verdict }) => (verdict === 'refused') === refused)
      .map(({ serial, name }) => name ?? serial)
      .join(', ');
  return [ssid, state, reason ?? '', problem ?? '', since ?? '', names(false), names(true)];
}

/** Android dates nothing, so a refusal stands until a join is known to have come after it. */
function healthOf(ssid: Ssid, witnesses: Witness[]): NetworkHealth {
  const latestFirst = witnesses.toSorted((a, b) => b.before - a.before);
  const joins = latestFirst.filter(({ verdict }) => verdict !== 'refused');
  const lastJoin = Math.max(-1, ...joins.map(({ after }) => after));
  const overrules = (join: Witness, refusal: Witness): boolean =>
    join.after >= refusal.before && (!join.unseen || refusal.unseen === true);
  // A password that has worked is not blamed on the word of a tablet that may hold another.
  const hasWorked = joins.length > 0 || witnesses.some(({ joinedBefore }) => joinedBefore);
  const refusals = latestFirst
    .filter(({ verdict, suspect }) => verdict === 'refused' && !(suspect && hasWorked))
    .filter((refusal) => !joins.some((join) => overrules(join, refusal)));
  const deciding = refusals.length > 0 ? refusals : joins;
  const since = Math.min(...deciding.map(({ firstSeenAt }) => firstSeenAt));
  return {
    ssid: ssidLabel(ssid),
    ssidHex: ssid,
    state: refusals.length > 0 ? 'refused' : joins.length > 0 ? 'works' : 'untried',
    // Android 7 cannot tell a wrong password from other failures, so a tablet that can is believed.
    reason:
      (refusals.find(({ reason }) => reason === WRONG_PASSWORD) ?? refusals[0])?.reason ?? null,
    since: deciding.length > 0 ? new Date(since).toISOString() : null,
    problem:
      joins.find(({ verdict, before }) => verdict !== 'joined' && before >= lastJoin)?.reason ??
      null,
    tablets: witnesses.map(({ serial, name, verdict, reason, firstSeenAt, suspect }) => ({
      serial,
      name,
      verdict,
      reason,
      firstSeenAt: new Date(firstSeenAt).toISOString(),
      suspect,
    })),
  };
}
