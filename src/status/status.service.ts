import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { nameSome, plural } from '../common/text.js';
import { HealthService, type NetworkHealth } from '../network-health/health.service.js';
import type { Catalogue } from '../networks/catalogue.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { ExposureService } from '../tablets/exposure.service.js';
import { describeLacks, inFetchOrder } from '../tablets/lacking.js';
import { LearnedPasswordsService } from '../tablets/learned-passwords.service.js';
import { heldSinceRetiring, type TabletView } from '../tablets/tablet.view.js';
import { TabletsRepository } from '../tablets/tablets.repository.js';
import { TabletsService } from '../tablets/tablets.service.js';
import { expiryWarning } from '../wifi/certificate.js';
import { ssidLabel } from '../wifi/ssid.js';
import { DEFAULT_UNSEEN_DAYS, type Problem, type ProblemCode } from './problem.js';

const DAY_MS = 24 * 60 * 60 * 1000;

/** Lists what needs the admin, from the database alone. */
@Injectable()
export class StatusService {
  constructor(
    private readonly catalogue: CatalogueService,
    private readonly tablets: TabletsService,
    private readonly records: TabletsRepository,
    private readonly health: HealthService,
    private readonly exposure: ExposureService,
    private readonly learned: LearnedPasswordsService,
  ) {}

  async problems(unseenDays = DEFAULT_UNSEEN_DAYS): Promise<Problem[]> {
    const now = new Date();
    const tablets = await this.tablets.listStored();
    const inService = tablets.filter(({ lifecycle }) => lifecycle === 'active');
    const hasLost = tablets.some(({ lifecycle }) => lifecycle === 'lost');
    const refusals = await this.health.withRefusals();
    return [
      ...(hasLost ? await this.exposedPasswords() : []),
      ...(await this.passwordsOnRetired(tablets)),
      ...(await this.passwordsToAdopt(tablets)),
      ...refusals.flatMap(refusedPassword),
      ...mistypedPasswords(inService, refusals),
      ...expiringCas(await this.catalogue.current(), now),
      ...inService.flatMap(failedTablet),
      ...inFetchOrder(inService).flatMap(lackingTablet),
      ...inService.flatMap((tablet) => unseenTablet(tablet, unseenDays, now)),
    ];
  }

  private async exposedPasswords(): Promise<Problem[]> {
    const exposures = (await this.exposure.byTablet()).filter(
      ({ networks }) => networks.length > 0,
    );
    return exposures.map(({ tablet: { serial, name }, networks }) => ({
      ...identify('password-exposed', serial),
      message: `The lost tablet "${name ?? serial}" exposes ${plural(networks.length, 'password')}: ${nameSome(networks.map(({ ssid }) => ssidLabel(ssid)))}. Have each one changed.`,
      cure: { code: 'change-exposed' },
      tablet: serial,
    }));
  }

  private async passwordsOnRetired(tablets: TabletView[]): Promise<Problem[]> {
    const problems: Problem[] = [];
    for (const tablet of tablets) {
      if (tablet.lifecycle !== 'retired' || tablet.driftCount === 0) continue;
      const findings = await this.records.findings(tablet.id);
      const held = heldSinceRetiring(tablet, findings, await this.catalogue.current());
      if (held.length === 0) continue;
      const message = `${labelOf(tablet)} is retired, but holds ${held.length} of your networks: ${nameSome(held)}. Retire it once more.`;
      problems.push({ ...identify('password-on-retired', tablet.id), message, tablet: tablet.id });
    }
    return problems;
  }

  private async passwordsToAdopt(tablets: TabletView[]): Promise<Problem[]> {
    const names = new Map(tablets.map(({ id, name }) => [id, name]));
    return (await this.learned.undecided()).map(({ serial, ssid, seenAt }) => ({
      ...identify('password-to-adopt', ssid, serial, seenAt.toISOString()),
      message: `Tablet "${names.get(serial) ?? serial}" has joined "${ssidLabel(ssid)}" with a password that is not in your list.`,
      cure: { code: 'adopt-password', tablet: serial, ssid: ssidLabel(ssid) },
      tablet: serial,
      ssid: ssidLabel(ssid),
      ssidHex: ssid,
    }));
  }
}

function identify(code: ProblemCode, ...subject: string[]): Pick<Problem, 'code' | 'key'> {
  const hash = createHash('sha256').update(JSON.stringify([code, ...subject]));
  return { code, key: hash.digest('base64url').slice(0, 22) };
}

function labelOf({ name, id }: TabletView): string {
  return `Tablet "${name ?? id}"`;
}

function refusedPassword({ state, ssid, ssidHex, reason }: NetworkHealth): Problem[] {
  if (state !== 'refused') return [];
  const message = `Tablets were turned away by "${ssid}": ${reason ?? 'no reason is known'}. Correct it, and provision them.`;
  return [{ ...identify('password-refused', ssidHex), message, ssid, ssidHex }];
}

function mistypedPasswords(tablets: TabletView[], refusals: NetworkHealth[]): Problem[] {
  const suspected = new Map<string, string[]>();
  for (const { ssid, tablets: witnesses } of refusals) {
    for (const { serial } of witnesses.filter(({ suspect }) => suspect))
      suspected.set(serial, [...(suspected.get(serial) ?? []), ssid]);
  }
  return tablets
    .filter(({ id }) => suspected.has(id))
    .map((tablet) => ({
      ...identify('password-mistyped', tablet.id),
      message: `${labelOf(tablet)} may hold a mistyped password for ${nameSome(suspected.get(tablet.id) ?? [])}, which wifleet cannot read. Provisioning writes yours again.`,
      tablet: tablet.id,
    }));
}

/** One problem for each CA, however many networks have it. Its expiry makes it a new one. */
function expiringCas(catalogue: Catalogue, now: Date): Problem[] {
  const networksByWarning = new Map<string, string[]>();
  for (const network of catalogue.sorted) {
    const warning = expiryWarning(network, now);
    if (!warning) continue;
    const names = networksByWarning.get(warning) ?? [];
    names.push(ssidLabel(network.ssid));
    networksByWarning.set(warning, names);
  }
  return Array.from(networksByWarning, ([warning, names]) => ({
    ...identify('ca-expiring', warning),
    message: `${nameSome(names)}: ${warning}`,
    ssid: names[0],
  }));
}

function failedTablet(tablet: TabletView): Problem[] {
  const { id, error } = tablet;
  if (!error) return [];
  const message = `${labelOf(tablet)} failed. ${error.message}`;
  return [{ ...identify('tablet-failed', id, error.code), message, cure: error.cure, tablet: id }];
}

function lackingTablet(tablet: TabletView): Problem[] {
  const { id, lacksCount, lacksKnown, outOfDate, note } = tablet;
  if (lacksCount === 0 && (lacksKnown || !outOfDate)) return [];
  const label = note ? `${labelOf(tablet)} (${note.replace(/\s+/g, ' ')})` : labelOf(tablet);
  const message = lacksKnown
    ? `${label} lacks ${describeLacks(tablet)}.`
    : `${label} needs provisioning. What it lacks is ${describeLacks(tablet)}.`;
  return [{ ...identify('tablet-lacks', id), message, tablet: id }];
}

function unseenTablet(tablet: TabletView, unseenDays: number, now: Date): Problem[] {
  if (tablet.seenAt === null) return [];
  const days = Math.floor((now.getTime() - Date.parse(tablet.seenAt)) / DAY_MS);
  if (days < unseenDays) return [];
  const message = `${labelOf(tablet)} has not been seen for ${plural(days, 'day')}. Fetch it, or mark it as lost.`;
  return [{ ...identify('tablet-unseen', tablet.id), message, tablet: tablet.id }];
}
