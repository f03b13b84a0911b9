import { nameSome, sortedNaturally } from '../common/text.js';
import type { Settings } from '../common/settings.js';
import { CatalogueRepository } from '../networks/catalogue.repository.js';
import { expiryWarning } from '../wifi/certificate.js';
import { ssidLabel } from '../wifi/ssid.js';
import type { Check } from './check.js';
import { readStored } from './read-stored.js';

/** One warning for each CA that is about to expire, however many networks have it. */
export async function checkCertificates(settings: Settings): Promise<Check[]> {
  const networks = await readStored(settings, ({ database, vault }) =>
    new CatalogueRepository(database, vault).readAll(),
  );
  const now = new Date();
  const networksByWarning = new Map<string, string[]>();
  for (const network of sortedNaturally(networks?.values() ?? [], ({ ssid }) => ssidLabel(ssid))) {
    const warning = expiryWarning(network, now);
    if (!warning) continue;
    const names = networksByWarning.get(warning) ?? [];
    names.push(ssidLabel(network.ssid));
    networksByWarning.set(warning, names);
  }
  return Array.from(networksByWarning, ([message, names]) => ({
    subject: `CA of ${nameSome(names)}`,
    status: 'warning',
    message,
  }));
}
