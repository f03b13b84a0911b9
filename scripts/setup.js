// Installs, generates and builds whatever is out of date. `node scripts/setup.js STEP` stops after STEP.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { install, isInstalled } from './install.js';
import { filesUnder } from './project.js';
import { STEPS } from './steps.js';

const STAMPS = 'node_modules/.cache/wifleet';

function digest(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

async function refresh({ name, title, inputs, outputs, run }) {
  const stamp = `${STAMPS}/${name}`;
  const wanted = digest(['package-lock.json', ...filesUnder('scripts'), ...inputs()]);
  const isPresent = [stamp, ...outputs].every((file) => existsSync(file));
  if (isPresent && readFileSync(stamp, 'utf8') === wanted) return;
  console.error(`${title}...`);
  rmSync(stamp, { force: true });
  await run();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, wanted);
}

try {
  if (!isInstalled()) {
    console.error('Installing dependencies...');
    await install();
  }
  for (const step of STEPS) {
    await refresh(step);
    if (step.name === process.argv[2]) break;
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
