// Images that would come from a registry, made from packages for machines that reach none.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { digest, withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { step } from '../../operator/src/toolchain/messages.js';
import { pinnedNode, pinnedNodeVersion } from '../bootstrap/node.js';
import { requireSystemPrograms } from '../tools/system.ts';
import { type Build, buildAndStore, isStored } from './buildah-store.ts';
import { debianRelease, debootstrap } from './debootstrap.ts';

const busybox = '/bin/busybox';

export function debianStandIn(): Promise<string> {
  return standIn('debian', debianRelease, async (build) => {
    await requireSystemPrograms({
      debootstrap: 'debootstrap',
      '/usr/share/keyrings/debian-archive-keyring.gpg': 'debian-archive-keyring',
    });
    await withScratchFolder(async (context) => {
      await debootstrap(join(context, 'rootfs'));
      await buildAndStore({ ...build, context });
    });
  });
}

export async function nodeStandIn(): Promise<string> {
  const base = await debianStandIn();
  return standIn('node', `${pinnedNodeVersion} on ${base}`, async (build) => {
    const flags = [`--build-arg=BASE_IMAGE=${base}`];
    await buildAndStore({ ...build, context: await pinnedNode(), flags });
  });
}

export function pauseStandIn(): Promise<string> {
  return standIn('pause', 'busybox', async (build) => {
    // The plain busybox package installs the same path, but needs libraries that the image lacks.
    await requireSystemPrograms({ '/usr/share/doc/busybox-static': 'busybox-static' });
    await buildAndStore({ ...build, context: dirname(busybox) });
  });
}

async function standIn(
  name: string,
  version: string,
  make: (build: Omit<Build, 'context'>) => Promise<void>,
): Promise<string> {
  const dockerfile = join(import.meta.dirname, 'stand-ins', `${name}.Dockerfile`);
  const tag = digest([version, readFileSync(dockerfile)]);
  const reference = `localhost/stagewatch-stand-in/${name}:${tag}`;
  if (!(await isStored(reference))) {
    await step(`Making a stand-in for the ${name} image`, () => make({ reference, dockerfile }));
  }
  return reference;
}
