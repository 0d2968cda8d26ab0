/** The best that this machine has to keep a job's whole process tree from changing real files. */
import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { barrierWords } from '../../experiment/job/commands.ts';
import { condaEnvironment, micromamba } from '../../toolchain/conda.js';
import { guardJar } from '../../toolchain/guard.ts';
import { isInstalled } from '../../toolchain/programs.js';
import { succeeds } from '../../toolchain/run.ts';
import { UsageError } from '../../util/errors.ts';
import type { LocalRuntime } from '../runtime.ts';
import { canOverlay, type OverlayOptions, prepareOverlay } from './overlay.ts';

export interface Barrier {
  /** Whether a job can change real files in a view of its own. Otherwise they are read-only. */
  isOverlay: boolean;
  /** The words that go before a command. */
  wrap(options: OverlayOptions): string[];
}

export const NO_BARRIER =
  'Nothing on this machine can keep your own code from changing real files. That takes ' +
  'user namespaces or Landlock on Linux, or sandbox-exec on macOS.';

/** `folders` are those that the code works in. Undefined only if that is accepted as `unguarded`. */
export async function requireBarrier(
  runtime: LocalRuntime,
  folders: string[],
  unguarded: boolean,
): Promise<Barrier | undefined> {
  for await (const barrier of candidates(runtime, folders)) {
    // Each is tried for real, since a kernel, a container or AppArmor may forbid it.
    const isHeld = await holds(barrier, await runtime.taskFolder('barrier'));
    await runtime.removeTaskFolder('barrier');
    if (isHeld) return barrier;
  }
  if (unguarded) return undefined;
  throw new UsageError(`${NO_BARRIER} To run it all the same, pass --unguarded`);
}

async function* candidates(runtime: LocalRuntime, folders: string[]): AsyncGenerator<Barrier> {
  const isLinux = process.platform === 'linux';
  if (isLinux && folders.every(canOverlay)) yield overlay(await bubblewrap());
  yield isLinux ? landlock(runtime.spark.python, await guardJar()) : seatbelt;
}

/** Without micromamba, the machine's own may be new enough for an overlay. */
export async function bubblewrap(): Promise<string> {
  if (!isInstalled(micromamba)) return 'bwrap';
  return join(await condaEnvironment('bubblewrap', ['bubblewrap=0.11.1']), 'bin/bwrap');
}

function overlay(program: string): Barrier {
  return { isOverlay: true, wrap: (options) => [program, ...prepareOverlay(options), '--'] };
}

function landlock(python: string, guard: string): Barrier {
  return {
    isOverlay: false,
    wrap: ({ writable }) => barrierWords(python, guard, ['read-only', '/dev', ...writable]),
  };
}

/** This is macOS's sandbox. The paths are parameters, so that none is read as a part of the profile. */
const seatbelt: Barrier = {
  isOverlay: false,
  wrap: ({ writable }) => {
    const allowed = writable.map((_, at) => `(subpath (param "P${at}"))`).join(' ');
    return [
      'sandbox-exec',
      ...writable.flatMap((path, at) => ['-D', `P${at}=${path}`]),
      '-p',
      `(version 1) (allow default) (deny file-write*) (allow file-write* (subpath "/dev") ${allowed})`,
    ];
  },
};

/** Whether a command under it can write where it may, and nowhere else. */
async function holds(barrier: Barrier, given: string): Promise<boolean> {
  const folder = realpathSync(given);
  const [real, free] = [join(folder, 'real'), join(folder, 'free')];
  writeFileSync(real, 'real');
  mkdirSync(free);
  const [program = '', ...words] = barrier.wrap({ folder, outputs: [folder], writable: [free] });
  const script = `echo changed > real ${barrier.isOverlay ? '&&' : ';'} touch free/file`;
  await succeeds([program, ...words, 'sh', '-c', script], { cwd: folder });
  return readFileSync(real, 'utf8') === 'real' && existsSync(join(free, 'file'));
}
