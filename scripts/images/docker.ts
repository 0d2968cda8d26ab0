import { step } from '../../operator/src/toolchain/messages.js';
import { capture, captureWords, run, succeeds } from '../../operator/src/toolchain/run.ts';
import { superseded, type Builder } from './image.ts';
import { secretFlags } from './secrets.ts';

/** Whether Docker answers, or an engine that speaks its API. */
export function hasEngine(): Promise<boolean> {
  return succeeds(['docker', 'version']);
}

export const docker: Builder = {
  async build({ name, reference, dockerfile, context, flags: own = [] }) {
    if (await succeeds(['docker', 'image', 'inspect', reference])) return;
    const flags = [`--file=${dockerfile}`, `--tag=${reference}`, ...own, ...secretFlags()];
    await step(`Building the ${name} image`, () =>
      run(['docker', 'build', ...flags, context], { env: { DOCKER_BUILDKIT: '1' } }),
    );
  },

  async prune(current) {
    const present = await captureWords(['docker', 'images', '--format={{.Repository}}:{{.Tag}}']);
    const wanted = current.map((image) => image.reference);
    const old = superseded(present, wanted).filter((name) => !name.endsWith(':<none>'));
    if (old.length > 0) await capture(['docker', 'rmi', ...old]);
  },
};
