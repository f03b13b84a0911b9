import axe from 'axe-core';
import type { Browser, Locator, Page } from 'playwright-core';
import { findLayoutFaults } from './layout.js';

/** The console in a browser profile of its own, as an admin sees and works it. */
export class ConsoleTab {
  /** Console errors, uncaught exceptions, script alerts, and requests to any other origin. */
  private faults: string[] = [];

  private constructor(readonly page: Page) {}

  static async open(browser: Browser, url: string) {
    const page = await browser.newPage({
      viewport: { width: 1024, height: 768 },
      reducedMotion: 'reduce',
    });
    page.setDefaultTimeout(45_000);
    const tab = new ConsoleTab(page);
    const { origin } = new URL(url);
    page.on('console', (line) => line.type() === 'error' && tab.faults.push(line.text()));
    page.on('pageerror', (error) => tab.faults.push(String(error)));
    page.on('dialog', (alert) => {
      tab.faults.push(`alert: ${alert.message()}`);
      void alert.dismiss();
    });
    page.on('request', (request) => {
      if (new URL(request.url()).origin !== origin) tab.faults.push(`request: ${request.url()}`);
    });
    await page.goto(url);
    return tab;
  }

  get dialog() {
    return this.page.getByRole('dialog');
  }

  get dock() {
    return this.page.getByRole('complementary', { name: 'Runs and messages' });
  }

  tile(name: string) {
    const link = this.page.getByRole('link', { name, exact: true });
    return this.page.getByRole('listitem').filter({ has: link });
  }

  card(name: string) {
    return this.page.getByRole('region', { name });
  }

  /** The names in the table of networks, from the top. */
  networkNames() {
    return this.page.getByRole('rowheader').locator('.ssid').allTextContents();
  }

  async goTo(section: string) {
    await this.page.getByRole('navigation').getByRole('link', { name: section }).click();
  }

  click(name: string | RegExp, within: Locator | Page = this.page) {
    return within.getByRole('button', { name, exact: true }).click();
  }

  /** Confirms the open dialog, and waits for it to close. */
  async confirm(name: string) {
    await this.click(name, this.dialog);
    await this.dialog.waitFor({ state: 'detached' });
  }

  /** Waits for the text, and fails if it never shows. */
  sees(text: string | RegExp, within: Locator | Page = this.page) {
    return within.getByText(text).filter({ visible: true }).first().waitFor();
  }

  async chooseFile(path: string) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.click('Choose a file');
    await (await chooser).setFiles(path);
  }

  /** Each thing that axe finds wrong with what is on show, in light and in dark. */
  async axeFindings() {
    if (!(await this.page.evaluate('"axe" in window'))) await this.page.evaluate(axe.source);
    const findings = [];
    // Only contrast depends on the colours, and a full pass is slow.
    for (const [colorScheme, options] of [
      ['dark', "{ runOnly: ['color-contrast', 'link-in-text-block'] }"],
      ['light', '{}'],
    ] as const) {
      await this.page.emulateMedia({ colorScheme });
      const violations = await this.page.evaluate<axe.Result[]>(
        `axe.run(document, { ...${options}, preload: false }).then((all) => all.violations)`,
      );
      findings.push(
        ...violations.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0]?.html}`),
      );
    }
    if (await this.page.evaluate('document.body.scrollWidth > innerWidth'))
      findings.push('The page is wider than the window.');
    return findings;
  }

  layoutFaults() {
    return this.page.evaluate(findLayoutFaults);
  }

  /** As a common laptop shows it, in light and in dark. */
  async savePictures(stem: string) {
    const size = this.page.viewportSize()!;
    await this.page.setViewportSize({ width: 1366, height: 768 });
    for (const colorScheme of ['dark', 'light'] as const) {
      await this.page.emulateMedia({ colorScheme });
      await this.page.screenshot({ path: `${stem}-${colorScheme}.png` });
    }
    await this.page.setViewportSize(size);
  }

  /** The faults so far. Chromium logs every refused request, so a test names those that it caused. */
  takeFaults(expected?: RegExp) {
    return this.faults.splice(0).filter((fault) => !expected?.test(fault));
  }
}
