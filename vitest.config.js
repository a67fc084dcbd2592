import { defineConfig } from 'vitest/config';

const BROWSER = 'test/e2e/console*.test.ts';
const CLOSED_LOOP = 'test/e2e/tracking.test.ts';
const LONG_SIMULATED = 'test/**/*.long.test.ts';

const simulated = {
  setupFiles: ['test/support/setup.ts'],
  // Files share a process, since loading the station again for each costs more than its tests.
  isolate: false,
  restoreMocks: true,
};

// These mostly wait, so more of them than there are cores run at once.
const realTime = { testTimeout: 180_000, maxWorkers: 3 };

// `npm test` runs the first two stages, and `npm run test:long` those whose names begin with "long".
const stages = [
  {
    ...simulated,
    name: 'simulated',
    include: ['test/**/*.test.ts'],
    exclude: ['test/{smoke,e2e,install}/**', LONG_SIMULATED],
    testTimeout: 120_000,
  },
  {
    name: 'smoke',
    include: ['test/smoke/**/*.test.ts'],
    testTimeout: 180_000,
  },
  { ...simulated, name: 'long-simulated', include: [LONG_SIMULATED], testTimeout: 900_000 },
  [
    // A stage starts its projects by name, so the longest wait runs beside all the others.
    { ...realTime, name: 'long-closed-loop', include: [CLOSED_LOOP], maxConcurrency: 9 },
    {
      ...realTime,
      name: 'long-real-time',
      include: ['test/e2e/**/*.test.ts'],
      exclude: [BROWSER, CLOSED_LOOP, LONG_SIMULATED],
    },
  ],
  {
    // A browser takes both cores of a small machine, and would starve the stations of other tests.
    name: 'long-browser',
    include: [BROWSER],
    maxWorkers: 1,
    maxConcurrency: 2,
  },
  { name: 'long-install', include: ['test/install/**/*.test.ts'], testTimeout: 900_000 },
];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    // One stage at a time, so that simulations do not starve the tests that run in real time.
    projects: stages.flatMap((stage, groupOrder) =>
      [stage]
        .flat()
        .map((test) => ({ test: { hookTimeout: 120_000, ...test, sequence: { groupOrder } } })),
    ),
  },
});
