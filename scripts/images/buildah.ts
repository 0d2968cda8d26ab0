import { readFileSync } from 'node:fs';
import { step } from '../../operator/src/toolchain/messages.js';
import { buildAndStore, isStored, removeStored, storedImages } from './buildah-store.ts';
import { superseded, type Builder } from './image.ts';
import { secretFlags } from './secrets.ts';
import { debianStandIn, nodeStandIn } from './stand-ins.ts';

/** The build arguments by which Dockerfiles name their base images. */
const standIns = { BASE_IMAGE: debianStandIn, NODE_IMAGE: nodeStandIn };

/** Untagged images are the cache of build stages: worth keeping, but not for ever. */
const stageCacheSeconds = 7 * 24 * 3600;

/** Builds with no engine and no registry. */
export const buildah: Builder = {
  async build({ name, reference, dockerfile, context, flags: own = [] }) {
    if (await isStored(reference)) return;
    const text = readFileSync(dockerfile, 'utf8');
    const flags = [...own, ...secretFlags()];
    for (const [argument, standIn] of Object.entries(standIns)) {
      if (text.includes(argument)) flags.push(`--build-arg=${argument}=${await standIn()}`);
    }
    await step(`Building the ${name} image`, () =>
      buildAndStore({ reference, dockerfile, context, flags }),
    );
  },

  async prune(current) {
    const stored = await storedImages();
    const expiry = Date.now() / 1000 - stageCacheSeconds;
    const expired = stored.filter(({ names, created }) => !names?.length && created < expiry);
    const replaced = superseded(
      stored.flatMap(({ names }) => names ?? []),
      current.map(({ reference }) => reference),
    );
    await removeStored([...replaced, ...expired.map(({ id }) => id)]);
  },
};
