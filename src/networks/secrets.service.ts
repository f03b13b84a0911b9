import { Injectable } from '@nestjs/common';
import { inBatches } from '../common/batches.js';
import type { Warning } from '../common/errors.js';
import { plural } from '../common/text.js';
import { CONF_API } from '../wifi/android-versions.js';
import { renderNetworkBlock } from '../wifi/conf/render.js';
import { needsPassword, type Network } from '../wifi/network.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import { whyUnsupported } from '../wifi/support.js';
import { ActivityService } from './activity.service.js';
import { CatalogueService } from './catalogue.service.js';
import { DerivedKeysService, withDerivedKey } from './derived-keys.service.js';
import { knownGroup } from './known-group.js';
import { type NetworkView, toNetworkView } from './network.view.js';
import { type NetworkQuery, NetworksService } from './networks.service.js';

// As long as a WEP key may be, so that it suits every type of security.
const MASK = '*'.repeat(13);

/** Every way that passwords leave the catalogue. Each is logged before it answers. */
@Injectable()
export class SecretsService {
  constructor(
    private readonly catalogue: CatalogueService,
    private readonly networks: NetworksService,
    private readonly keys: DerivedKeysService,
    private readonly activity: ActivityService,
  ) {}

  async reveal(ssid: Ssid, actor: string): Promise<{ password: string }> {
    const { password } = await this.networks.get(ssid);
    const summary = `Revealed the password of "${ssidLabel(ssid)}"`;
    await this.activity.record({ actor, action: 'reveal', summary });
    return { password };
  }

  async list(query: NetworkQuery, actor: string): Promise<NetworkView[]> {
    const networks = await this.networks.find(query);
    await this.logBulk('Listed', networks, actor);
    return networks.map((network) => ({ ...toNetworkView(network), password: network.password }));
  }

  async exportCsv(
    group: string | undefined,
    actor: string,
  ): Promise<{ csv: Buffer; warning: Warning | undefined }> {
    if (group !== undefined) knownGroup(group, (await this.catalogue.current()).groups);
    const networks = await this.networks.find({ group });
    await this.logBulk('Exported', networks, actor);
    const { networksToCsv, sizeWarning } = await import('./export-csv.js');
    const csv = await networksToCsv(networks);
    return { csv, warning: sizeWarning(csv.length, networks.length) };
  }

  /** The conf blocks that a tablet in these groups would get. */
  async render(groups: readonly string[], deriveKeys: boolean, actor: string): Promise<string> {
    const wanted = (await this.catalogue.current()).wantedFor(groups);
    const keys = deriveKeys ? await this.keys.keysFor(wanted) : new Map<Ssid, string>();
    await this.logBulk('Rendered', wanted.networks, actor);
    return renderAll(wanted.networks.map((network) => withDerivedKey(network, keys)));
  }

  /** As `render`, with every secret masked. `forAndroid7` names, and leaves out, what 7.1 cannot hold. */
  async preview(groups: readonly string[], forAndroid7 = false): Promise<string> {
    const { networks } = (await this.catalogue.current()).wantedFor(groups);
    const shown: Network[] = [];
    const comments: string[] = [];
    await inBatches(networks, (batch) => {
      for (const network of batch) {
        const reason = forAndroid7 && whyUnsupported(network, CONF_API);
        if (reason) comments.push(`# Left out: "${ssidLabel(network.ssid)}". ${reason}\n`);
        else shown.push(needsPassword(network.security) ? { ...network, password: MASK } : network);
      }
    });
    return [comments.join(''), await renderAll(shown)].filter(Boolean).join('\n');
  }

  private logBulk(verb: string, networks: readonly Network[], actor: string): Promise<void> {
    const summary = `${verb} ${plural(networks.length, 'network')} with passwords`;
    return this.activity.record({ actor, action: 'export', summary });
  }
}

async function renderAll(networks: readonly Network[]): Promise<string> {
  const blocks: string[] = [];
  await inBatches(networks, (batch) =>
    blocks.push(...batch.map((network) => `${renderNetworkBlock(network).trimEnd()}\n`)),
  );
  return blocks.join('\n');
}
