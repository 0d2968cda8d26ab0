/** The best that this machine has to keep a job's whole process tree from changing real files. */
import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { condaEnvironment, micromamba } from '../../toolchain/conda.js';
import { checkout } from '../../toolchain/paths.js';
import { isInstalled } from '../../toolchain/programs.js';
import { succeeds } from '../../toolchain/run.ts';
import type { LocalRuntime } from '../runtime.ts';
import { canOverlay, type OverlayOptions, prepareOverlay } from './overlay.ts';

export interface Barrier {
  /** Whether a job can change real files in a view of its own. Otherwise they are read-only. */
  isOverlay: boolean;
  /** The words that go before a command. */
  wrap(options: OverlayOptions): string[];
}

const READ_ONLY_SCRIPT = join(checkout, 'runner/stagewatch_runner/submit/read_only.py');

/**
 * Each is tried for real, since a kernel, a container or AppArmor may forbid it. `folders` are those
 * that the jobs work in.
 */
export async function findBarrier(
  runtime: LocalRuntime,
  folders: string[],
): Promise<Barrier | undefined> {
  const isLinux = process.platform === 'linux';
  const candidates = [isLinux ? landlock(runtime.spark.python) : seatbelt];
  if (isLinux && folders.every(canOverlay)) candidates.unshift(overlay(await bubblewrap()));
  for (const [at, barrier] of candidates.entries()) {
    if (await holds(barrier, await runtime.taskFolder(`barrier-${at}`))) return barrier;
  }
  return undefined;
}

/** Without micromamba, the machine's own may be new enough for an overlay. */
export async function bubblewrap(): Promise<string> {
  if (!isInstalled(micromamba)) return 'bwrap';
  return join(await condaEnvironment('bubblewrap', ['bubblewrap=0.11.1']), 'bin/bwrap');
}

function overlay(program: string): Barrier {
  return { isOverlay: true, wrap: (options) => [program, ...prepareOverlay(options), '--'] };
}

function landlock(python: string): Barrier {
  return {
    isOverlay: false,
    wrap: ({ writable }) => [python, '-I', '-S', READ_ONLY_SCRIPT, '/dev', ...writable, '--'],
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
