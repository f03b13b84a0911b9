import type { Warning } from '../../common/errors.js';
import { type ImportProblem, listed } from '../../spreadsheet/problems.js';
import { expiryWarning, notAuthorityWarning } from '../../wifi/certificate.js';
import { commonDomain } from '../../wifi/domains.js';
import type { Network } from '../../wifi/network.js';
import { ssidLabel } from '../../wifi/ssid.js';
import { OLDER_TWIN } from './check-rows.js';

/** What the admin should know of the networks that an import writes, each said once. */
export class Cautions {
  private readonly found = new Map<string, { warning: Warning; names: string[] }>();
  private readonly now = new Date();

  check(stored: Network | undefined, network: Network): void {
    const domain = network.eap?.domain;
    const expiry = expiryWarning(network, this.now);
    if (stored && OLDER_TWIN[stored.security] === network.security) {
      const message = `The security was ${stored.security}, and becomes ${network.security}, which is weaker. Check that the network has really changed.`;
      this.add(network, { code: 'weaker-security', message });
    }
    if (domain?.includes(';')) this.add(network, serverListWarning(domain));
    const notAuthority = notAuthorityWarning(network);
    if (notAuthority) this.add(network, { code: 'not-a-ca', message: notAuthority });
    if (expiry) this.add(network, { code: 'ca-expiry', message: expiry });
  }

  get warnings(): ImportProblem[] {
    return [...this.found.values()].map(({ warning, names }) => ({
      ...warning,
      message: `${listed(names)}: ${warning.message}`,
    }));
  }

  private add({ ssid }: Network, warning: Warning): void {
    const found = this.found.get(warning.message) ?? { warning, names: [] };
    found.names.push(`"${ssidLabel(ssid)}"`);
    this.found.set(warning.message, found);
  }
}

function serverListWarning(list: string): Warning {
  const parent = commonDomain(list);
  const advice = parent
    ? `The domain ${parent} would trust every server under it.`
    : 'Choose one of them.';
  return {
    code: 'server-list',
    message: `A list of server names needs Android 10, so older tablets will not get the network. ${advice}`,
    cure: { code: 'edit-network', field: 'domain', ...(parent && { value: parent }) },
  };
}
