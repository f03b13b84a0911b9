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
    { ...shared, displayName: 'default', testPathIgnorePatterns: ['/test/system/'] },
    { ...shared, displayName: 'system', testMatch: ['**/test/system/**/*.test.ts'] },
  ],
};
