import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from './cached.js';
import { condaEnvironment } from './conda.js';
import { ownTools } from './own-tools.ts';
import { cache, pathWith } from './paths.js';
import { run } from './run.ts';

/** Debian's and Fedora's. conda's JDK has its own, which lacks any authority the machine adds. */
const machineTrustStores = ['/etc/ssl/certs/java/cacerts', '/etc/pki/java/cacerts'];

export const mavenRepository = join(cache, 'maven');

async function pinnedJava(): Promise<[home: string, mavenFolder: string]> {
  const prefix = await condaEnvironment('java', ['openjdk=21.0.10', 'maven=3.9.16']);
  return [join(prefix, 'lib/jvm'), join(prefix, 'opt/maven/bin')];
}

/** Variables that make `java` and `mvn` the right ones. */
export async function javaEnvironment(): Promise<NodeJS.ProcessEnv> {
  const own = await ownTools();
  const [home, ...folders] = own ? [own.javaHome] : await pinnedJava();
  const trustStore = machineTrustStores.find((path) => existsSync(path));
  const trust = trustStore ? `-Djavax.net.ssl.trustStore=${trustStore}` : '';
  return {
    JAVA_HOME: home,
    PATH: pathWith(join(home, 'bin'), ...folders),
    MAVEN_OPTS: `${trust} ${process.env.MAVEN_OPTS ?? ''}`,
    // Spark fetches Maven coordinates itself.
    SPARK_SUBMIT_OPTS: `${trust} ${process.env.SPARK_SUBMIT_OPTS ?? ''}`,
  };
}

export async function maven(...args: string[]): Promise<void> {
  const repository = `-Dmaven.repo.local=${mavenRepository}`;
  await run(['mvn', '--batch-mode', '--no-transfer-progress', repository, ...args], {
    env: await javaEnvironment(),
  });
}

/** The path of one jar, without its dependencies. */
export async function mavenJar(
  group: string,
  name: string,
  version: string,
  classifier?: string,
): Promise<string> {
  const artifact = `${group}:${name}:${version}${classifier ? `:jar:${classifier}` : ''}`;
  const tool = { name, description: `${artifact} with Maven`, inputs: [artifact] };
  const folder = await cached(tool, (draft) =>
    maven(
      '--quiet',
      'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy',
      `-Dartifact=${artifact}`,
      `-DoutputDirectory=${draft}`,
    ),
  );
  return join(folder, `${[name, version, classifier].filter(Boolean).join('-')}.jar`);
}
