import type { Config } from '../options.js';

const TRIGGER_COUNT = 5;

/** RescueParty.noteBoot, and PackageWatchdog.noteBoot from 11. Its state is in properties. */
export class RescueParty {
  rescues = 0;

  constructor(
    private readonly config: Config,
    private readonly properties: Record<string, string>,
  ) {}

  noteBoot(uptimeMs: number): void {
    const { config, properties } = this;
    if (config.api < 26 || properties['persist.sys.disable_rescue'] === 'true') return;
    const prefix = config.api >= 35 ? 'crashrecovery' : 'sys';
    const [count, start] = [`${prefix}.rescue_boot_count`, `${prefix}.rescue_boot_start`];
    const number = (name: string) => Number(properties[name]) || 0;
    const record = (boots: number, since: number) =>
      Object.assign(properties, { [count]: String(boots), [start]: String(since) });
    const windowMs = (config.api >= 29 ? 10 : 5) * 60_000;
    if (uptimeMs - number(start) > windowMs) record(1, uptimeMs);
    else if (number(count) + 1 < TRIGGER_COUNT) record(number(count) + 1, number(start));
    else {
      record(0, 0);
      this.rescues++;
      properties['sys.rescue_level'] = String(number('sys.rescue_level') + 1);
    }
  }
}
