import { cpSync, globSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cached, withScratchFolder } from './cached.js';
import { maven } from './java.ts';
import { checkout } from './paths.js';

const root = join(checkout, 'reader');

/** The reader and its libraries, for `java -cp`. */
export async function readerClassPath(): Promise<string> {
  return join(await builtReader(), 'lib/*');
}

/** The jar that `ingest.engine: spark` runs. */
export async function sparkReaderJar(): Promise<string> {
  return join(await builtReader(), 'stagewatch-spark.jar');
}

/** Built from a copy, since an installed package's own folder may not be writable. */
function builtReader(): Promise<string> {
  const sources = globSync(['pom.xml', '*/pom.xml', '{core,spark}/src/main/**'], { cwd: root })
    .filter((name) => statSync(join(root, name)).isFile())
    .sort();
  const inputs = sources.flatMap((name) => [name, readFileSync(join(root, name), 'utf8')]);
  return cached({ name: 'reader', description: 'the file reader, with Maven', inputs }, (draft) =>
    withScratchFolder(async (copy) => {
      for (const name of sources) cpSync(join(root, name), join(copy, name));
      const modules = ['--projects=core,spark', '-Dmaven.test.skip'];
      await maven('--quiet', `--file=${copy}`, ...modules, 'package');
      cpSync(join(copy, 'core/target/lib'), join(draft, 'lib'), { recursive: true });
      renameSync(join(copy, 'core/target/stagewatch-reader.jar'), join(draft, 'lib/reader.jar'));
      renameSync(
        join(copy, 'spark/target/stagewatch-spark.jar'),
        join(draft, 'stagewatch-spark.jar'),
      );
    }),
  );
}
