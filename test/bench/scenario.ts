import { flats, toCsv } from '../support/networks.js';
import { Site } from '../support/wifleet.js';
import { Rack, type RootMode } from '../virtual-tablet/index.js';
import { recordUsage, timeCommand } from './measure.js';

export const TABLET = { radioMs: 1000, requestMs: 20 };
export const TABLETS_TO_A_STATION = 28;

interface Size {
  networks?: number;
  stations?: number;
  tablets?: number;
  api?: number;
  root?: RootMode;
}

export type Scenario = Awaited<ReturnType<typeof setUp>>;

/** Runs `work` on new tablets and a newly imported catalogue, so no key has been derived yet. */
export async function withScenario<T>(size: Size, work: (scenario: Scenario) => Promise<T>) {
  const scenario = await setUp(size);
  try {
    return await work(scenario);
  } finally {
    await scenario.site.close();
    for (const rack of scenario.racks.slice(1)) await rack.close();
  }
}

async function setUp({
  networks = 285,
  stations = 1,
  tablets = TABLETS_TO_A_STATION,
  api = 25,
  root,
}: Size) {
  const site = await Site.create();
  const racks = [site.rack];
  while (racks.length < stations) racks.push(await Rack.start());
  site.env.WIFLEET_STATIONS = racks
    .slice(1)
    .map(({ port }, n) => `station${n + 2}=127.0.0.1:${port}`)
    .join();
  for (const rack of racks)
    for (let n = 0; n < tablets; n += 1) await rack.add({ ...TABLET, api, root });

  // The tablets share this machine's cores, so hundreds of them answer far more slowly than real ones.
  site.env.WIFLEET_TIMEOUT_SCALE = '20';
  const usage = recordUsage(site);
  const importSeconds = await timeCommand(
    site,
    'import',
    site.file('networks.csv', toCsv(flats(networks))),
  );
  const all = racks.flatMap((rack) => rack.tablets);
  const requireProvisioned = () => {
    const wrong = all.filter(({ loaded }) => loaded.length !== networks + 1);
    if (wrong.length > 0) throw new Error(`${wrong.length} tablets do not hold every network`);
  };
  return { site, racks, tablets: all, usage, importSeconds, requireProvisioned };
}
