/** The last release, as git has it, to upgrade from. */
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { cached } from '../../operator/src/toolchain/cached.js';
import { ScriptError } from '../../operator/src/toolchain/messages.js';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { run, succeeds } from '../../operator/src/toolchain/run.ts';
import type { Image } from './image.ts';

const VERSION = '0.2.0';
const COMMIT = 'c2efc5c4477ba43d683b4c7223de871f03588e1a';
/** NiFi keeps nothing and is the slowest to start, so the test ingests with Spark. */
const IMAGE_NAMES = ['operator', 'redis', 'spark', 'hdfs'];

export interface Release {
  version: string;
  chart: string;
  images: Image[];
}

export async function lastRelease(): Promise<Release> {
  const context = await cached(
    { name: 'release', description: `the sources of ${VERSION}`, inputs: [COMMIT] },
    unpack,
  );
  const images = IMAGE_NAMES.map((name) => ({
    name,
    // Never the checkout's name, so an upgrade restarts every server, and nothing prunes these.
    reference: `localhost/stagewatch-release/${name}:${VERSION}`,
    dockerfile: join(context, 'images', name, 'Dockerfile'),
    context,
  }));
  return { version: VERSION, chart: join(context, 'charts/stagewatch'), images };
}

async function unpack(folder: string): Promise<void> {
  // With a clone's permissions, unchanged layers are shared with the checkout's images.
  const git = ['git', '-C', checkout, '-c', 'tar.umask=022'] as const;
  if (!(await succeeds([...git, 'cat-file', '-e', COMMIT])))
    throw new ScriptError(`This clone lacks release ${VERSION}. Run \`git fetch --unshallow\`.`);
  await mkdir(folder);
  await run([...git, 'archive', `--output=${folder}.tar`, COMMIT]);
  await run(['tar', '-xf', `${folder}.tar`, '-C', folder]);
}
