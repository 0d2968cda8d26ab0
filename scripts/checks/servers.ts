import { buildah } from '../images/buildah.ts';
import { contained } from '../images/buildah-store.ts';
import { docker, hasEngine } from '../images/docker.ts';
import { imageOf } from '../images/image.ts';
import { ScriptError } from '../bootstrap/messages.js';
import type { Command } from '../lib/run.ts';
import { requireSystemPrograms } from '../tools/system.ts';
import { expectSuccess, npmProgram, type Checks } from './check.ts';

const images = ['redis', 'hdfs', 'nifi'];
const vitest: Command = [npmProgram('vitest'), 'run', '--project=servers'];

export const servers: Checks = {
  async 'server tests'() {
    if (await hasEngine()) {
      for (const name of images) await docker.build(imageOf(name));
      await expectSuccess(vitest);
      return;
    }
    if (process.getuid?.() !== 0)
      throw new ScriptError('The server tests need a Docker engine, or else root on Debian.');
    await requireSystemPrograms({ buildah: 'buildah', debootstrap: 'debootstrap', ip: 'iproute2' });
    for (const name of images) await buildah.build(imageOf(name));
    // The servers have fixed ports and no authentication, so they get a network of their own.
    const onOwnNetwork = [
      'unshare',
      '--net',
      'sh',
      '-ec',
      'ip link set lo up; exec "$@"',
      'sh',
    ] as const;
    await expectSuccess(contained(...onOwnNetwork, ...vitest), {
      env: { STAGEWATCH_OWN_NETWORK: '1' },
    });
  },
};
