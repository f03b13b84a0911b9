// `npm run demo`: the whole job on virtual tablets, in a data folder that is removed afterwards.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { relative } from 'node:path';
import { CAMPUS_CSV, MAIN, Site } from '../support/wifleet.js';
import type { TabletOptions, VirtualTablet } from '../virtual-tablet/index.js';

const RACK: TabletOptions[] = [
  { api: 25 },
  { api: 25 },
  { api: 25, root: 'aosp', airplane: true },
  { api: 27 },
  { api: 27 },
  { api: 27, root: 'adbd' },
  { api: 23, model: 'Lenovo TB3-850F' },
  { api: 29, model: 'Lenovo TB-X505F' },
  { api: 31, model: 'Lenovo TB-J616F' },
  { api: 34, model: 'Pixel Tablet' },
  { api: 35, model: 'Lenovo TB330FU', root: 'none' },
];

const NEW_PASSWORD = 'a-tenants-choice';

const site = await Site.create();
let running: ReturnType<typeof spawn> | undefined;
let isStopping = false;
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => {
    isStopping = true;
    running?.kill('SIGTERM');
  });
}

async function wifleet(expectedCode: number, args: string[], input = '') {
  if (isStopping) return;
  console.log(`\n$ wifleet ${args.map((arg) => (arg.includes(' ') ? `"${arg}"` : arg)).join(' ')}`);
  const stdin = input ? 'pipe' : 'inherit';
  running = spawn(process.execPath, [MAIN, ...args], {
    env: site.env,
    stdio: [stdin, 'inherit', 'inherit'],
  });
  running.stdin?.end(input);
  const [code] = await once(running, 'exit');
  if (code !== expectedCode && !isStopping)
    throw new Error(`wifleet ${args[0]} exited with ${code}`);
}

async function carry(tablet: VirtualTablet, inRange: Record<string, string>) {
  for (const nearby of [inRange, {}]) {
    tablet.inRange = nearby;
    await tablet.settled();
  }
}

async function story() {
  await wifleet(0, ['import', relative('.', CAMPUS_CSV)]);
  await wifleet(0, ['provision', '--all', '--without-root']);
  if (isStopping) return;

  const [carried, other] = [site.rack.tablets[9], site.rack.tablets[3]];
  const [fine, changed, forgotten, nextToChange] = carried.loaded.filter(
    ({ name, security, hidden, secret }) =>
      security === 'wpa2' && !hidden && secret.length < 64 && name !== 'Home',
  );
  const flats = { [fine.name]: fine.secret, [changed.name]: NEW_PASSWORD };
  console.log(
    `\n${carried.serial} goes round the flats. The tenant of "${changed.name}" has a new password.`,
  );
  await carry(carried, flats);
  await wifleet(2, ['audit', carried.serial]);
  await wifleet(2, ['networks', 'health']);

  console.log('\nThe password is corrected. From Android 12 on, that takes no restart.');
  await wifleet(0, ['networks', 'set', changed.name], NEW_PASSWORD);
  await wifleet(0, ['provision', '--all']);

  console.log(
    `\nOn the next round it works, and "${nextToChange.name}" is refused. Somebody also forgets "${forgotten.name}" on ${other.serial}.`,
  );
  await carry(carried, { ...flats, [nextToChange.name]: NEW_PASSWORD });
  other.forgetNetwork(forgotten.name);
  await wifleet(2, ['audit']);

  console.log(
    `\nOpen the link below to mend both in the console; the new password is ${NEW_PASSWORD}. Ctrl-C ends the demo.`,
  );
  await wifleet(0, ['serve', '--port', '0', ...process.argv.slice(2)]);
}

try {
  console.log(
    `Starting ${RACK.length} virtual tablets, Android 6 to 15, the last with no root. No real device is touched.`,
  );
  for (const [position, options] of RACK.entries()) {
    const serial = `DEMO${String(position + 1).padStart(2, '0')}`;
    await site.rack.add({ serial, radioMs: 800, pushBytesPerSecond: 150_000, ...options });
  }
  await story();
} finally {
  await site.close();
}
