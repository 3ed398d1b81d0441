import type { Config } from 'jest';

export default {
  roots: ['test'],
  testMatch: ['**/*.test.ts'],
  // These need Chromium: npm run test:browser.
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/test/browser/'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/(?:.*/)?support/.*)\\.js$': '$1' },
  transform: { '\\.ts$': ['ts-jest', { useESM: true, tsconfig: 'test/tsconfig.json' }] },
  // Most tests wait for other processes, so no core is held back.
  maxWorkers: '100%',
  // A worker keeps the memory of the test files that it has run, and would grow past a gigabyte. So it is replaced.
  workerIdleMemoryLimit: '512MB',
  // A large worker takes longer to exit than Jest's default allows. One with an open handle is still reported.
  workerGracefulExitTimeout: 5000,
  // Many tests run real processes, on machines of any speed.
  testTimeout: 120_000,
} satisfies Config;
