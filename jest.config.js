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
  // A file's name alone decides its tier.
  projects: [
    {
      ...shared,
      displayName: 'default',
      testPathIgnorePatterns: ['\\.system\\.test\\.ts$'],
    },
    {
      ...shared,
      displayName: 'system',
      testMatch: ['**/*.system.test.ts'],
    },
  ],
};
