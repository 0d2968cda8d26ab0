import { delimiter, dirname, join } from 'node:path';
import { checkout } from '../bootstrap/paths.js';
import { javaEnvironment, mavenJar } from './java.ts';
import { pinnedVersion, sparkPython } from './python.ts';
import { sparkReaderJar } from './reader.ts';

export interface LocalSpark {
  python: string;
  /** Under which that Python runs the runner. */
  env: NodeJS.ProcessEnv;
  jars: string[];
}

/** What PySpark lacks. */
export async function sparkJars(): Promise<string[]> {
  return [
    await mavenJar('org.apache.spark', 'spark-avro_2.13', pinnedVersion('pyspark')),
    await sparkReaderJar(),
  ];
}

/** The pinned Java, Python and PySpark, fetched on first use. */
export async function localSpark(): Promise<LocalSpark> {
  const python = await sparkPython();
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
  };
  return { python, env, jars: await sparkJars() };
}
