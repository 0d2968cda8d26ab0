import { delimiter, dirname } from 'node:path';
import { guardJar } from '../../operator/src/toolchain/guard.ts';
import { javaEnvironment, maven } from '../../operator/src/toolchain/java.ts';
import { pathWith } from '../../operator/src/toolchain/paths.js';
import { runnerPython } from '../../operator/src/toolchain/python.ts';
import { localSpark, sparkJars } from '../../operator/src/toolchain/spark.ts';
import { buildServerImages, withRoomForServers } from '../servers/surroundings.ts';
import { chromiumProgram } from '../tools/chromium.ts';
import { kubernetesClients, kubernetesServers } from '../tools/kubernetes.ts';
import { fetchTablePackages, hudiJar, lakeWriters } from '../tools/lake-writers.ts';
import { nightlyJobTools } from '../tools/nightly-job.ts';
import { postgresql } from '../tools/postgresql.ts';
import { hadoopServers } from '../tools/yarn.ts';
import { type Checks, expectSuccess, vitestCommand } from './check.ts';
import { lint } from './lint.ts';
import { types } from './types.ts';

/** What `npm test` runs. The longest come first, so that the short ones fill the time beside them. */
export const QUICK_PARTS: Record<string, Checks> = {
  runner: { 'runner tests': () => pytest('not slow') },
  integration: {
    async 'integration tests'() {
      await kubernetesServers();
      const env = { PATH: pathWith(await kubernetesClients()) };
      await expectSuccess(vitestCommand('integration'), { env });
    },
  },
  local: vitestPart('local', localSpark, nightlyJobTools, guardJar),
  lake: vitestPart('lake', lakeWriters, fetchTablePackages),
  unit: vitestPart('unit'),
  lint,
  types,
  reader: { 'reader tests': () => maven('--file=reader/pom.xml', 'verify') },
  guard: { 'guard tests': () => maven('--file=guard/pom.xml', 'test') },
  browser: vitestPart('browser', chromiumProgram),
};

/** What `npm run test:slow` runs before it starts a cluster, inside which nothing can be fetched. */
export const SLOW_PARTS: Record<string, Checks> = {
  'slow-lake': vitestPart(
    'slow-lake',
    lakeWriters,
    fetchTablePackages,
    nightlyJobTools,
    postgresql,
    hadoopServers,
    hudiJar,
  ),
  'slow-runner': { 'slow runner tests': () => pytest('slow') },
  packages: vitestPart('packages', localSpark),
  servers: {
    async 'server tests'() {
      await buildServerImages();
      await expectSuccess(await withRoomForServers(vitestCommand('servers')));
    },
  },
};

/** The tools are fetched first, so that no test's time limit has to cover a download. */
function vitestPart(project: string, ...tools: (() => Promise<unknown>)[]): Checks {
  return {
    async [`${project} tests`]() {
      for (const fetchTool of tools) await fetchTool();
      await expectSuccess(vitestCommand(project));
    },
  };
}

async function pytest(markers: string): Promise<void> {
  const python = await runnerPython();
  const java = await javaEnvironment();
  const env = {
    ...java,
    PATH: [dirname(python), java.PATH].join(delimiter),
    PYSPARK_PYTHON: python,
    // Another Spark on the machine must not take the pinned one's place.
    SPARK_HOME: undefined,
    STAGEWATCH_SPARK_JARS: (await sparkJars()).join(','),
  };
  await expectSuccess([python, '-m', 'pytest', '-m', markers], { cwd: 'runner', env });
}
