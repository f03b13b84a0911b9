// `npm run demo`: the whole job on virtual tablets, in a data folder that is removed afterwards.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { relative } from 'node:path';
import { CAMPUS_CSV, MAIN, Site } from '../support/wifleet.js';
import type { TabletOptions } from '../virtual-tablet/index.js';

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
];

const site = await Site.create();
let running: ReturnType<typeof spawn> | undefined;
let isStopping = false;
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => {
    isStopping = true;
    running?.kill('SIGTERM');
  });
}

async function wifleet(expectedCode: number, ...args: string[]) {
  if (isStopping) return;
  console.log(`\n$ wifleet ${args.join(' ')}`);
  running = spawn(process.execPath, [MAIN, ...args], { env: site.env, stdio: 'inherit' });
  const [code] = await once(running, 'exit');
  if (code !== expectedCode && !isStopping)
    throw new Error(`wifleet ${args[0]} exited with ${code}`);
}

try {
  console.log(
    `Starting ${RACK.length} virtual tablets, Android 6 to 14. No real device is touched.`,
  );
  for (const [position, options] of RACK.entries()) {
    const serial = `DEMO${String(position + 1).padStart(2, '0')}`;
    await site.rack.add({ serial, radioMs: 800, pushBytesPerSecond: 150_000, ...options });
  }
  await wifleet(0, 'import', relative('.', CAMPUS_CSV));
  await wifleet(0, 'provision', '--all');

  const victim = site.rack.tablets[3];
  const [forgotten, changed] = victim.loaded.filter(
    ({ name, security }) => security === 'wpa2' && name !== 'Home',
  );
  if (forgotten && changed) {
    console.log(
      `\nSomebody forgets "${forgotten.name}" on ${victim.serial}, and mistypes the password of "${changed.name}".`,
    );
    victim.forgetNetwork(forgotten.name);
    victim.changePassword(changed.name, 'not-the-password');
  }
  await wifleet(2, 'audit');

  console.log('\nOpen the link below to repair it in the console. Ctrl-C ends the demo.');
  await wifleet(0, 'serve', '--port', '0', ...process.argv.slice(2));
} finally {
  await site.close();
}
