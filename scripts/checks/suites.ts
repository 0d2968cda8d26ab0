import { delimiter, dirname } from 'node:path';
import { guardJar } from '../../operator/src/toolchain/guard.ts';
import { javaEnvironment, maven } from '../../operator/src/toolchain/java.ts';
import { pathWith } from '../../operator/src/toolchain/paths.js';
import { runnerPython } from '../../operator/src/toolchain/python.ts';
import { localSpark, sparkJars } from '../../operator/src/toolchain/spark.ts';
import { chromiumProgram } from '../tools/chromium.ts';
import { kubernetesClients, kubernetesServers } from '../tools/kubernetes.ts';
import { lakeWriters } from '../tools/lake-writers.ts';
import { nightlyJobTools } from '../tools/nightly-job.ts';
import { type Checks, expectSuccess, npmProgram } from './check.ts';

export const unit: Checks = {
  'unit tests': () => expectSuccess([npmProgram('vitest'), 'run', '--project=unit']),
};

export const integration: Checks = {
  async 'integration tests'() {
    // Fetched here, so that no test's time limit has to cover a download.
    await kubernetesServers();
    const env = { PATH: pathWith(await kubernetesClients()) };
    await expectSuccess([npmProgram('vitest'), 'run', '--project=integration'], { env });
  },
};

export const browser: Checks = {
  async 'browser tests'() {
    await chromiumProgram();
    await expectSuccess([npmProgram('vitest'), 'run', '--project=browser']);
  },
};

export const local: Checks = {
  async 'local mode tests'() {
    await localSpark();
    await nightlyJobTools();
    await guardJar();
    await expectSuccess([npmProgram('vitest'), 'run', '--project=local']);
  },
};

/** Spark fetches the table formats itself, which it could not do inside a sealed node. */
export const lake: Checks = {
  async 'table and suite tests'() {
    await localSpark();
    await lakeWriters();
    await expectSuccess([npmProgram('vitest'), 'run', '--project=lake']);
  },
};

export const packages: Checks = {
  async 'package tests'() {
    await localSpark();
    await expectSuccess([npmProgram('vitest'), 'run', '--project=packages']);
  },
};

export const reader: Checks = {
  'reader tests': () => maven('--file=reader/pom.xml', 'verify'),
};

export const runner: Checks = {
  'runner tests': () => pytest('not slow'),
};

export const slowRunner: Checks = {
  'slow runner tests': () => pytest('slow'),
};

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
