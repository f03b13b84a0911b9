import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

// These try one fault, version, root, command or route after another, and would double the time.
const systemOnly = [
  'provisioning/faults.test.ts',
  'provisioning/managed.test.ts',
  'provisioning/options.test.ts',
  'provisioning/radio.test.ts',
  'provisioning/real-roots.test.ts',
  'provisioning/real-starts.test.ts',
  'provisioning/rollback.test.ts',
  'provisioning/versions.test.ts',
  'provisioning/watchdog.test.ts',
  'cli/catalogue.test.ts',
  'http/guards.test.ts',
  'watch/limits.test.ts',
];
const testFolder = join(import.meta.dirname, 'test');
const withSweeps = readdirSync(testFolder, { recursive: true })
  .filter((file) => file.endsWith('.test.ts'))
  .filter((file) => readFileSync(join(testFolder, file), 'utf8').includes('/support/sweep.js'));

// package.json runs jest with --liftoff-only. Otherwise V8 optimises Prisma's WebAssembly again for
// every test file, in the background, and a worker cannot exit until that is done.
const shared = {
  testEnvironment: 'node',
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  transform: { '\\.ts$': ['ts-jest', { useESM: true, tsconfig: { rootDir: '.' } }] },
  roots: ['<rootDir>/test'],
};

export default {
  testTimeout: 300_000,
  maxWorkers: 3,
  // A worker keeps the modules of every file that it ran, and takes over half a second to free them.
  // One with an open handle never exits, and is still reported.
  workerGracefulExitTimeout: 10_000,
  projects: [
    {
      ...shared,
      displayName: 'default',
      globals: { EXHAUSTIVE: false },
      testPathIgnorePatterns: ['/test/system/', ...systemOnly],
    },
    {
      ...shared,
      displayName: 'system',
      globals: { EXHAUSTIVE: true },
      testMatch: [
        '**/test/system/**/*.test.ts',
        ...[...systemOnly, ...withSweeps].map((file) => `**/test/${file}`),
      ],
    },
  ],
};
