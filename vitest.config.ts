import { defineConfig } from 'vitest/config';

const seconds = 1000;
const minutes = 60 * seconds;

function project(name: string, testTimeout: number, hookTimeout: number) {
  return { name, include: [`test/${name}/**/*.test.ts`], testTimeout, hookTimeout };
}

export default defineConfig({
  test: {
    projects: [
      { test: project('unit', 20 * seconds, 20 * seconds) },
      // Each test has a namespace of its own, and mostly waits for Kubernetes' controllers.
      {
        test: {
          ...project('integration', 4 * minutes, 3 * minutes),
          sequence: { concurrent: true },
          maxConcurrency: 8,
        },
      },
      // The same kind of test, but too slow for CI.
      {
        test: {
          ...project('faults', 10 * minutes, 3 * minutes),
          sequence: { concurrent: true },
          maxConcurrency: 6,
          fileParallelism: false,
          exclude: ['test/faults/cluster/**'],
        },
      },
      { test: project('browser', 1 * minutes, 1 * minutes) },
      // The CLI on real Spark, with no cluster.
      { test: project('local', 10 * minutes, 5 * minutes) },
      { test: project('lake', 15 * minutes, 5 * minutes) },
      { test: project('slow-lake', 20 * minutes, 5 * minutes) },
      { test: project('packages', 10 * minutes, 5 * minutes) },
      {
        test: {
          ...project('servers', 2 * minutes, 2 * minutes),
          globalSetup: 'test/servers/support/setup.ts',
        },
      },
      // The files share one small cluster.
      { test: { ...project('e2e', 15 * minutes, 15 * minutes), fileParallelism: false } },
      {
        test: { ...project('faults/cluster', 45 * minutes, 15 * minutes), fileParallelism: false },
      },
      { test: { ...project('slow', 30 * minutes, 15 * minutes), fileParallelism: false } },
    ],
  },
});
