/** What the tests of a job on S3 need. It is fetched first, since a sealed node reaches nothing. */
import { join } from 'node:path';
import { cached } from '../../operator/src/toolchain/cached.js';
import { condaEnvironment } from '../../operator/src/toolchain/conda.js';
import { mavenJar } from '../../operator/src/toolchain/java.ts';
import { sparkPython } from '../../operator/src/toolchain/python.ts';
import { run } from '../../operator/src/toolchain/run.ts';
import { s3Jars } from '../../operator/src/toolchain/spark.ts';

export const REQUIREMENT = 'anyascii==0.3.3';

export async function nightlyJobTools(): Promise<{ weed: string; jar: string; wheels: string }> {
  await s3Jars();
  const wheel = { name: 'wheels', description: `${REQUIREMENT} with pip`, inputs: [REQUIREMENT] };
  return {
    weed: join(await condaEnvironment('seaweedfs', ['seaweedfs=4.18']), 'bin/weed'),
    jar: await mavenJar('com.google.openlocationcode', 'openlocationcode', '1.0.4'),
    wheels: await cached(wheel, async (draft) =>
      run([
        await sparkPython(),
        '-m',
        'pip',
        'download',
        '--quiet',
        `--dest=${draft}`,
        REQUIREMENT,
      ]),
    ),
  };
}
