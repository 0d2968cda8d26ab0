/** What a program needs around it to call `startServers`. */
import { ScriptError } from '../../operator/src/toolchain/messages.js';
import type { Command } from '../../operator/src/toolchain/run.ts';
import { contained } from '../images/buildah-store.ts';
import { buildah } from '../images/buildah.ts';
import { docker, hasEngine } from '../images/docker.ts';
import { imageOf } from '../images/image.ts';
import { requireSystemPrograms } from '../tools/system.ts';

export async function buildServerImages(): Promise<void> {
  const builder = (await hasEngine()) ? docker : buildah;
  if (builder === buildah) {
    if (process.getuid?.() !== 0)
      throw new ScriptError('Real servers need a Docker engine, or else root on Debian.');
    await requireSystemPrograms({ buildah: 'buildah', debootstrap: 'debootstrap', ip: 'iproute2' });
  }
  for (const name of ['redis', 'hdfs', 'nifi']) await builder.build(imageOf(name));
}

/** The servers have fixed ports and no authentication, so without an engine they get a network. */
export async function withRoomForServers(command: Command): Promise<Command> {
  if (await hasEngine()) return command;
  const script = 'ip link set lo up; export STAGEWATCH_OWN_NETWORK=1; exec "$@"';
  return contained('unshare', '--net', 'sh', '-ec', script, 'sh', ...command);
}
