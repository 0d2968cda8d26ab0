import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { step } from './messages.js';
import { cache, packedTools } from './paths.js';
import { isRunning } from './programs.js';

const scratchRoot = join(cache, 'scratch');

/**
 * By folder, so that two steps that need one tool at once share its install.
 * @type {Map<string, Promise<void>>}
 */
const installing = new Map();

/**
 * A short name for a list of inputs.
 * @param {Iterable<string | Buffer>} inputs
 */
export function digest(inputs) {
  const hash = createHash('sha256');
  for (const input of inputs) hash.update(`${String(input.length)}:`).update(input);
  return hash.digest('hex').slice(0, 12);
}

/**
 * Lends `work` an empty folder. What a killed process left behind is removed first.
 * @template T
 * @param {(folder: string) => Promise<T>} work
 */
export async function withScratchFolder(work) {
  await mkdir(scratchRoot, { recursive: true });
  for (const name of await readdir(scratchRoot)) {
    if (!isRunning(Number.parseInt(name))) await remove(join(scratchRoot, name));
  }
  const folder = await mkdtemp(join(scratchRoot, `${String(process.pid)}-`));
  try {
    return await work(folder);
  } finally {
    await remove(folder);
  }
}

/**
 * The cache's folder for a tool, installed first if it is not there. `install` creates a draft that
 * is then renamed, so an interrupted or concurrent install is never taken for a finished one.
 * @param {{name: string, description: string, inputs: string[]}} tool
 * @param {(draft: string, final: string) => Promise<void>} install
 */
export async function cached({ name, description, inputs }, install) {
  const final = join(cache, 'tools', `${name}-${digest(inputs)}`);
  if (existsSync(final)) return final;

  const build = async (/** @type {string} */ scratch) => {
    await mkdir(join(cache, 'tools'), { recursive: true });
    const draft = join(scratch, name);
    const packed = join(packedTools, basename(final));
    if (existsSync(packed)) await cp(packed, draft, { recursive: true });
    else await step(`Installing ${description}`, () => install(draft, final));
    try {
      await rename(draft, final);
    } catch (error) {
      if (!existsSync(final)) throw error;
    }
  };
  const pending =
    installing.get(final) ?? withScratchFolder(build).finally(() => installing.delete(final));
  installing.set(final, pending);
  await pending;
  return final;
}

/** @param {string} path */
export function remove(path) {
  return rm(path, { recursive: true, force: true, maxRetries: 3 });
}
