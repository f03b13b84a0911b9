import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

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
  projects: [
    {
      ...shared,
      displayName: 'default',
      globals: { EXHAUSTIVE: false },
      testPathIgnorePatterns: ['/test/system/'],
    },
    {
      ...shared,
      displayName: 'system',
      globals: { EXHAUSTIVE: true },
      testMatch: ['**/test/system/**/*.test.ts', ...withSweeps.map((file) => `**/test/${file}`)],
    },
  ],
};
