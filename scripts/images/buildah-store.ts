import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withScratchFolder } from '../../operator/src/toolchain/cached.js';
import { cache } from '../../operator/src/toolchain/paths.js';
import { capture, type Command, run, succeeds } from '../../operator/src/toolchain/run.ts';

export interface Build {
  reference: string;
  dockerfile: string;
  context: string;
  flags?: string[];
}

/** A file or folder of the machine, which a container may read. */
export interface Mount {
  source: string;
  target: string;
}

export interface StoredImage {
  id: string;
  names: string[] | null;
  /** In seconds since 1970. */
  created: number;
}

/** In namespaces of its own, a command leaves no mount or process behind, however it ends. */
export function contained(...command: Command): Command {
  const isolate = ['unshare', '--mount', '--pid', '--mount-proc', '--kill-child'];
  return ['setpriv', '--pdeathsig=KILL', ...isolate, ...command];
}

/** Buildah, on a store in the cache instead of the machine's own. */
function buildah(...args: string[]): Command {
  const store = [`--root=${join(cache, 'buildah')}`, `--runroot=${join(cache, 'buildah/run')}`];
  return contained('buildah', ...store, '--storage-driver=overlay', ...args);
}

export function isStored(reference: string): Promise<boolean> {
  return succeeds(buildah('inspect', '--type=image', reference));
}

export async function storedImages(): Promise<StoredImage[]> {
  const listing = await capture(buildah('images', '--json'));
  return (JSON.parse(listing) as StoredImage[] | null) ?? [];
}

export async function removeStored(images: string[]): Promise<void> {
  // Containers that an interrupted build left would hold on to their images.
  await capture(buildah('rm', '--all'));
  if (images.length > 0) await capture(buildah('rmi', ...images));
}

export function buildAndStore({
  reference,
  dockerfile,
  context,
  flags = [],
}: Build): Promise<void> {
  return withScratchFolder(async (scratch) => {
    const aptSettings = join(scratch, 'apt.conf');
    await writeFile(aptSettings, await machineAptSettings());
    const command = buildah(
      'bud',
      '--isolation=chroot',
      '--pull-never',
      '--layers',
      `--volume=${aptSettings}:/etc/apt/apt.conf:ro`,
      `--file=${dockerfile}`,
      `--tag=${reference}`,
      ...flags,
      context,
    );
    await run(command, { env: { TMPDIR: scratch } });
  });
}

/** Writes an image as a tar archive. It is not compressed, which would take far longer. */
export async function exportStored(reference: string, archive: string): Promise<void> {
  await withScratchFolder((scratch) =>
    capture(buildah('push', reference, `docker-archive:${archive}:${reference}`), {
      env: { TMPDIR: scratch },
    }),
  );
}

/**
 * Runs a program in a stored image, with no engine and on the caller's network. The container lives
 * in `folder`, and the store is only read.
 */
export function commandInImage(
  reference: string,
  folder: string,
  command: Command,
  mounts: Mount[] = [],
): Command {
  const store = [
    `--root=${join(folder, 'root')}`,
    `--runroot=${join(folder, 'run')}`,
    '--storage-driver=overlay',
    `--storage-opt=overlay.imagestore=${join(cache, 'buildah')}`,
  ];
  const script = `root=$1 run=$2 driver=$3 images=$4 image=$5 name=$6; shift 6
    store() { buildah "$root" "$run" "$driver" "$images" "$@"; }
    store from --pull-never --name="$name" "$image" >/dev/null
    store run --isolation=chroot --hostname=localhost "$@"`;
  const name = 'server';
  const volumes = mounts.map(({ source, target }) => `--volume=${source}:${target}:ro`);
  const running = [...volumes, name, '--', ...command];
  return contained('sh', '-ec', script, 'sh', ...store, reference, name, ...running);
}

/** How this machine's apt reaches its mirror. */
async function machineAptSettings(): Promise<string> {
  const keys = ['http::Proxy', 'Check-Date', 'Check-Valid-Until'].map((key) => `Acquire::${key}`);
  return capture(['apt-config', 'dump', ...keys]).catch(() => '');
}
