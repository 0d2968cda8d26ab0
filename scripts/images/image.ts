import { join } from 'node:path';
import { checkout } from '../../operator/src/toolchain/paths.js';
import { inputsDigest } from './inputs.ts';

/** In the order of building: HDFS has the layers that most share, and NiFi uses the operator's JDK. */
export const imageNames = ['hdfs', 'spark', 'operator', 'redis', 'nifi'] as const;

const repositoryPrefix = 'localhost/stagewatch/';

export interface Image {
  name: string;
  /** Its tag is a digest of the inputs, so an image with this reference is up to date. */
  reference: string;
  dockerfile: string;
  /** The folder that the Dockerfile copies from. */
  context: string;
  /** Each as --build-arg=NAME=VALUE. */
  flags?: string[];
}

export interface Builder {
  /** Builds the image, unless it is already built. */
  build(image: Image): Promise<void>;
  /** Removes this project's images, other than those given. */
  prune(current: readonly Image[]): Promise<void>;
}

/** One of the project's images, as the checkout now describes it. */
export function imageOf(name: string): Image {
  const dockerfile = join(checkout, 'images', name, 'Dockerfile');
  const reference = `${repositoryPrefix}${name}:${inputsDigest(dockerfile, checkout)}`;
  return { name, reference, dockerfile, context: checkout };
}

/** The Spark image with another version of Spark. Nothing deploys it, so nothing prunes it. */
export function sparkImageOf(version: string): Image {
  const { dockerfile } = imageOf('spark');
  return {
    name: `Spark ${version}`,
    reference: `localhost/stagewatch-spark/${version}:${inputsDigest(dockerfile, checkout)}`,
    dockerfile,
    context: checkout,
    flags: [`--build-arg=SPARK_VERSION=${version}`],
  };
}

/** Those of `references` that are this project's and are not in `wanted`. */
export function superseded(references: readonly string[], wanted: readonly string[]): string[] {
  return references.filter((name) => name.startsWith(repositoryPrefix) && !wanted.includes(name));
}
