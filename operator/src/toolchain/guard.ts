import { cpSync, globSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { cached, withScratchFolder } from './cached.js';
import { maven } from './java.ts';
import { checkout } from './paths.js';

const JAR = 'stagewatch-guard.jar';

/** The agent that the runner puts into a job's JVMs. It is built from a copy, as the reader is. */
export async function guardJar(): Promise<string> {
  const root = join(checkout, 'guard');
  const sources = globSync(['pom.xml', 'src/main/**/*.{java,py}'], { cwd: root }).sort();
  const inputs = sources.map((name) => readFileSync(join(root, name), 'utf8'));
  const tool = { name: 'guard', description: "the guard of a job's outputs, with Maven", inputs };
  const folder = await cached(tool, (draft) =>
    withScratchFolder(async (copy) => {
      for (const name of sources) cpSync(join(root, name), join(copy, name));
      await maven('--quiet', `--file=${copy}`, 'package');
      mkdirSync(draft);
      renameSync(join(copy, 'target', JAR), join(draft, JAR));
    }),
  );
  return join(folder, JAR);
}
