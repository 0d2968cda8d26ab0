/** Jars that a test compiles for itself. */
import { existsSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { IVY_FOLDER } from '../../operator/src/local/application.ts';
import { capture } from '../../operator/src/toolchain/run.ts';
import { plainSpark, sparkHomeOf } from '../../operator/src/toolchain/spark.ts';
import { TABLE_PACKAGES } from '../../scripts/tools/lake-writers.ts';
import { folderWith } from './study-folder.ts';

const SOURCES = 'META-INF/services/org.apache.spark.sql.sources.DataSourceRegister';

/** Delta and Iceberg, with what they need beyond Spark, as `fetchTablePackages` has left them. */
export function tableJars(): string[] {
  const [delta = '', iceberg = ''] = TABLE_PACKAGES.map((each) => each.split(':')[2]);
  const names = [`io.delta_*-${delta}`, 'io.unitycatalog_*', `org.apache.iceberg_*-${iceberg}`];
  return globSync(names.map((name) => join(IVY_FOLDER, 'jars', `${name}.jar`)));
}

/** It holds the `bundled` jars too, with their data sources merged as a shading plugin would. */
export async function buildJar(
  sources: Record<string, string>,
  bundled: string[] = [],
): Promise<string> {
  const { python, env } = await plainSpark();
  const [folder, cwd] = [folderWith(sources), folderWith({})];
  const dataSources: string[] = [];
  for (const jar of bundled) {
    await capture(['jar', '--extract', `--file=${jar}`], { cwd, env });
    if (!existsSync(join(cwd, SOURCES))) continue;
    dataSources.push(readFileSync(join(cwd, SOURCES), 'utf8'));
    writeFileSync(join(cwd, SOURCES), dataSources.join('\n'));
  }
  const classPath = [`${sparkHomeOf(python)}/jars/*`, ...tableJars()].join(delimiter);
  const files = Object.keys(sources).map((name) => join(folder, name));
  await capture(['javac', '-proc:none', '-cp', classPath, '-d', cwd, ...files], { env });
  const jar = join(folder, 'own.jar');
  await capture(['jar', '--create', '--no-compress', `--file=${jar}`, '.'], { cwd, env });
  return jar;
}
