import { globSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { cached } from './cached.js';
import { javaEnvironment, mavenJar, mavenRepository } from './java.ts';
import { checkout } from './paths.js';
import { pinnedVersion, sparkPython } from './python.ts';
import { sparkReaderJar } from './reader.ts';
import { capture, run } from './run.ts';

export interface LocalSpark {
  python: string;
  /** Under which that Python runs the runner. */
  env: NodeJS.ProcessEnv;
  jars: string[];
}

const SPARK_HOME = 'lib/*/site-packages/pyspark';

export function sparkHomeOf(python: string): string {
  const environment = join(python, '../..');
  return join(environment, globSync(SPARK_HOME, { cwd: environment })[0] ?? '');
}

function avroJar(version = pinnedVersion('pyspark')): Promise<string> {
  const scala = version.startsWith('3.') ? '2.12' : '2.13';
  return mavenJar('org.apache.spark', `spark-avro_${scala}`, version);
}

/** What PySpark lacks. */
export async function sparkJars(): Promise<string[]> {
  return [await avroJar(), await sparkReaderJar()];
}

/** Hadoop's S3 client, as the Spark image has it. */
export async function s3Jars(sparkVersion?: string): Promise<string[]> {
  const environment = join(await sparkPython(sparkVersion), '../..');
  const [hadoopJar = ''] = globSync(`${SPARK_HOME}/jars/hadoop-client-api-*.jar`, {
    cwd: environment,
  });
  const [script, pom] = [
    join(checkout, 'images/spark/s3-jars.sh'),
    join(checkout, 'images/spark/pom.xml'),
  ];
  const inputs = [hadoopJar, readFileSync(script, 'utf8'), readFileSync(pom, 'utf8')];
  const folder = await cached(
    { name: 's3-client', description: "Hadoop's S3 client, with Maven", inputs },
    async (draft) =>
      run(['sh', script, hadoopJar, draft, mavenRepository], { env: await javaEnvironment() }),
  );
  return readdirSync(folder).map((name) => join(folder, name));
}

/** The pinned Java, Python and PySpark, fetched on first use. */
export async function localSpark(): Promise<LocalSpark> {
  return { ...(await sharingClasses(await plainSpark())), jars: await sparkJars() };
}

/** Without the file reader, which only ingest needs and Maven has to build. */
export async function plainSpark(version?: string): Promise<LocalSpark> {
  const [python, avro] = await Promise.all([sparkPython(version), avroJar(version)]);
  const java = await javaEnvironment();
  const env = {
    ...java,
    PATH: [dirname(python), java.PATH].join(delimiter),
    PYTHONPATH: join(checkout, 'runner'),
    PYSPARK_PYTHON: python,
    // Another Spark or Hadoop on the machine must not take the pinned one's place, or configure it.
    SPARK_HOME: undefined,
    SPARK_CONF_DIR: undefined,
    SPARK_REMOTE: undefined,
    HADOOP_CONF_DIR: undefined,
    PYSPARK_SUBMIT_ARGS: undefined,
    STAGEWATCH_SHARED_CLASSES: undefined,
  };
  return { python, env, jars: [avro] };
}

/** With a class-data archive, as the Spark image has it. Making one takes over a minute. */
export async function sharingClasses(spark: LocalSpark): Promise<LocalSpark> {
  const { python, env } = spark;
  const script = join(checkout, 'images/spark/share_classes.py');
  const inputs = [python, env.JAVA_HOME ?? '', readFileSync(script, 'utf8')];
  const folder = await cached(
    { name: 'spark-classes', description: "an archive of Spark's classes", inputs },
    async (draft) => {
      await capture([python, script, draft, 'local[2]'], { env });
    },
  );
  return { ...spark, env: { ...env, STAGEWATCH_SHARED_CLASSES: folder } };
}
