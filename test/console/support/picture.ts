// Renews docs/console.png: `npm run build && npx tsx test/console/support/picture.ts`
import { fileURLToPath } from 'node:url';
import { CAMPUS_CSV, Site } from '../../support/wifleet.js';
import type { TabletOptions } from '../../virtual-tablet/index.js';
import { launchChromium } from './browser.js';
import { ConsoleTab } from './console-tab.js';

const PICTURE = fileURLToPath(new URL('../../../docs/console.png', import.meta.url));
const CART: Record<string, TabletOptions> = {
  'Cart A1': { api: 25 },
  'Cart A2': { api: 25 },
  'Cart A3': { api: 27 },
  'Cart A4': { api: 28, model: 'Samsung SM-T510' },
  'Cart B1': { api: 30, model: 'Samsung SM-T500' },
  'Cart B2': { api: 23, model: 'Nexus 7' },
  'Cart B3': { api: 33, model: 'Pixel Tablet' },
};

const site = await Site.create();
const browser = await launchChromium();
try {
  const tablets = [];
  for (const [at, options] of Object.values(CART).entries()) {
    const usbPath = `1-${Math.floor(at / 4) + 1}.${(at % 4) + 1}`;
    tablets.push(
      await site.rack.add({ serial: `HA1K883${at}`, usbPath, battery: 96 - 9 * at, ...options }),
    );
  }
  const names = Object.keys(CART).map((name, at) => `HA1K883${at},${name}`);
  await site.run('devices', 'import', site.file('cart.csv', ['serial,name', ...names].join('\n')));
  await site.run('import', CAMPUS_CSV);
  await site.run('provision', '--all');
  const flats = tablets[1].loaded.filter(
    ({ name, security }) => security === 'wpa2' && name !== 'Home',
  );
  for (const { name } of flats.slice(0, 2)) tablets[1].forgetNetwork(name);
  tablets[2].inRange = { [flats[2].name]: 'changed-by-the-tenant' };
  await site.run('audit');
  await site.rack.add({ serial: 'HA1K8841', usbPath: '1-2.4', state: 'unauthorized' });

  const token = (await site.run('token', 'create', 'it-office')).stdout.trim();
  const tab = await ConsoleTab.open(browser, (await site.serve()).url);
  await tab.page.setViewportSize({ width: 1366, height: 790 });
  await tab.page.getByLabel('access token').fill(token);
  await tab.click('Sign in');
  await tab.sees('Needs a tap', tab.tile('HA1K8841'));
  await tab.page.mouse.move(0, 0);
  await tab.page.screenshot({ path: PICTURE });
} finally {
  await browser.close();
  await site.close();
}
