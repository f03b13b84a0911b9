import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from '@jest/globals';
import type { Browser } from 'playwright-core';
import { Site } from '../../support/wifleet.js';
import type { VirtualTablet } from '../../virtual-tablet/index.js';
import { launchChromium } from './browser.js';
import { ConsoleTab } from './console-tab.js';

export const SMALL_CSV = 'ssid,password\nLibrary,quiet-please\nGym,ten-more-reps\n';

/** Gives each test an installation of its own, and fails it on any fault in a tab that it opened. */
export function consoleSetting() {
  let browser: Browser;
  let site: Site;
  const tabs: ConsoleTab[] = [];

  beforeAll(async () => {
    browser = await launchChromium();
  });
  beforeEach(async () => {
    site = await Site.create();
  });
  afterEach(async () => {
    const faults = tabs.flatMap((tab) => tab.takeFaults());
    await Promise.all(tabs.splice(0).map(({ page }) => page.close()));
    await site.close();
    expect(faults).toEqual([]);
  });
  afterAll(() => browser.close());

  return {
    get site() {
      return site;
    },
    async open(url: string) {
      const tab = await ConsoleTab.open(browser, url);
      tabs.push(tab);
      return tab;
    },
  };
}

/** With CONSOLE_PICTURES set to a folder, a view that has a name is saved there too. */
export async function expectAccessible(tab: ConsoleTab, name?: string) {
  const folder = process.env.CONSOLE_PICTURES;
  if (folder && name) await tab.savePictures(join(folder, name));
  expect(await tab.axeFindings()).toEqual([]);
}

/** Stops the tablet at its next push, until the returned function is called. */
export function holdAtPush(tablet: VirtualTablet) {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  tablet.faults.onRequest = (_, service) => service.startsWith('sync:') && released;
  return release;
}
