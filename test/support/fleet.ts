import { openServices, type Services } from '../../src/cli/services.js';
import type { Deadlines } from '../../src/common/deadlines.js';
import { Settings } from '../../src/common/settings.js';
import { openDatabase } from '../../src/database/open.js';
import type { RunKind, RunOptions } from '../../src/runs/run.types.js';
import { toSsid } from '../../src/wifi/ssid.js';
import type { TabletOptions } from '../virtual-tablet/index.js';
import { flats, toCsv } from './networks.js';
import { closeAfterTest, newSite } from './site.js';
import type { Site } from './wifleet.js';

type Options = RunOptions & { devices?: string[]; group?: string; previewId?: string };

// Only waits that a passing test sits out in full are shortened, so a slow machine fails none.
const BRIEF = {
  settledList: 300,
  pendingList: 3000,
  bufferedSave: 2000,
  catalogueQuiet: 300,
  radioPoll: 300,
};

/** The application's services in the test's own process, over a real database and real sockets. */
export class Fleet {
  private constructor(
    readonly site: Site,
    readonly services: Services,
    readonly deadlines: { -readonly [Name in keyof Deadlines]: number },
  ) {}

  static async create({ networks = flats(3) as Record<string, string>[], env = {} } = {}) {
    const site = await newSite(env);
    const settings = new Settings(site.env);
    const deadlines = Object.assign(settings.deadlines, BRIEF);
    const services = await openServices(settings);
    closeAfterTest({ close: () => services.watch.stop().then(services.close) });
    const fleet = new Fleet(site, services, deadlines);
    if (networks.length > 0) await fleet.import(networks);
    return fleet;
  }

  add(options?: TabletOptions) {
    return this.site.rack.add(options);
  }

  import(rows: Record<string, string>[], options = {}) {
    return this.services.imports.importFiles(
      [{ name: 'test.csv', bytes: toCsv(rows) }],
      options,
      'test',
    );
  }

  setPassword(ssid: string, password: string) {
    return this.services.networks.set(toSsid(ssid), { password }, 'test');
  }

  start(kind: RunKind, { devices, group, ...options }: Options = {}) {
    const selection = devices ? { devices } : group ? { group } : { all: true as const };
    return this.services[kind].start(selection, options, 'test');
  }

  async run(kind: RunKind, options?: Options) {
    const view = await (await this.start(kind, options)).done;
    await Promise.all(this.site.rack.tablets.map((tablet) => tablet.settled()));
    return view;
  }

  /** These give the result of the one tablet that most tests have. */
  async provision(options?: Options) {
    return (await this.run('provision', options)).devices[0];
  }

  async audit(options?: Options) {
    return (await this.run('audit', options)).devices[0];
  }

  async rollback(options?: Options) {
    return (await this.run('rollback', options)).devices[0];
  }

  async drift(options?: Options) {
    const { findings } = await this.audit(options);
    return findings
      .filter(({ drift }) => drift)
      .map(({ kind, ssid }) => `${kind} ${ssid ?? ''}`.trim());
  }
}

/** A second connection, for a test that looks at stored rows or ages them. */
export async function databaseOf({ site }: Fleet) {
  return closeAfterTest((await openDatabase(new Settings(site.env))).database);
}
