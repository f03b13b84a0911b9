import { type ImportProblem, listed } from '../../spreadsheet/problems.js';
import { expiryWarning } from '../../wifi/certificate.js';
import { singleDomainCure } from '../../wifi/domains.js';
import type { Network } from '../../wifi/network.js';
import { ssidLabel } from '../../wifi/ssid.js';
import { OLDER_TWIN } from './check-rows.js';

/** What the admin should know of the networks that an import writes, each said once. */
export class Cautions {
  private readonly names = new Map<string, string[]>();
  private readonly now = new Date();

  check(stored: Network | undefined, network: Network): void {
    const domain = network.eap?.domain;
    const texts = [
      stored &&
        OLDER_TWIN[stored.security] === network.security &&
        `The security was ${stored.security}, and becomes ${network.security}, which is weaker. Check that the network has really changed.`,
      domain?.includes(';') &&
        `A list of server names needs Android 10, so older tablets will not get the network. ${singleDomainCure(domain)}`,
      expiryWarning(network, this.now),
    ];
    for (const text of texts) {
      if (!text) continue;
      const names = this.names.get(text) ?? [];
      names.push(`"${ssidLabel(network.ssid)}"`);
      this.names.set(text, names);
    }
  }

  get warnings(): ImportProblem[] {
    return [...this.names].map(([text, names]) => ({ message: `${listed(names)}: ${text}` }));
  }
}
