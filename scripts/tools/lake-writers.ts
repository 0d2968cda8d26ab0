import { join } from 'node:path';
import { IVY_FOLDER } from '../../operator/src/local/application.ts';
import { mavenJar } from '../../operator/src/toolchain/java.ts';
import { virtualEnvironment } from '../../operator/src/toolchain/python.ts';
import { capture } from '../../operator/src/toolchain/run.ts';
import { guardJar } from '../../operator/src/toolchain/guard.ts';
import { localSpark, sparkHomeOf } from '../../operator/src/toolchain/spark.ts';

/** A Python that writes tables with no part of Spark. */
export function lakeWriters(): Promise<string> {
  return virtualEnvironment('lake-writers', [
    'pyarrow==27.0.0',
    'deltalake==1.7.0',
    'pyiceberg[sql-sqlite]==0.12.0',
  ]);
}

/** The builds that the runner picks for the pinned Spark. */
export const TABLE_PACKAGES = [
  'io.delta:delta-spark_4.1_2.13:4.4.1',
  'org.apache.iceberg:iceberg-spark-runtime-4.1_2.13:1.12.0',
];

/** For the older Spark. */
export function hudiJar(): Promise<string> {
  return mavenJar('org.apache.hudi', 'hudi-spark3.5-bundle_2.12', '1.0.2');
}

/** Has Spark fetch them, for an application that does nothing. */
export async function fetchTablePackages(): Promise<void> {
  const { python, env } = await localSpark();
  const options = [
    '--conf',
    `spark.jars.ivy=${IVY_FOLDER}`,
    '--packages',
    TABLE_PACKAGES.join(','),
  ];
  const idle = ['--class', 'dev.stagewatch.guard.Agent', await guardJar()];
  await capture([join(sparkHomeOf(python), 'bin/spark-submit'), ...options, ...idle], { env });
}
