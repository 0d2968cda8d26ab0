/** The disk study, which every measurement runs, and the CLI that runs it. */
import { globSync } from 'node:fs';
import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { HDFS_ROOT } from '../operator/src/api/layout.ts';
import type { PreprocessPlan } from '../operator/src/api/plan.ts';
import { type RunRecord, runRecordSchema } from '../operator/src/report/record.ts';
import { withScratchFolder } from '../operator/src/toolchain/cached.js';
import { checkout } from '../operator/src/toolchain/paths.js';
import { capture } from '../operator/src/toolchain/run.ts';

export const STUDY = join(checkout, 'manifests/disk-failures');

/** Lends `work` a copy to edit. */
export function withStudyCopy<T>(work: (folder: string) => Promise<T>): Promise<T> {
  return withScratchFolder(async (scratch) => {
    const folder = join(scratch, 'study');
    await cp(STUDY, folder, { recursive: true });
    return work(folder);
  });
}

export async function edit(file: string, old: string, replacement: string): Promise<void> {
  const text = await readFile(file, 'utf8');
  if (!text.includes(old)) throw new Error(`${file} lacks ${JSON.stringify(old)}.`);
  await writeFile(file, text.replace(old, replacement));
}

export async function cli(...args: string[]): Promise<unknown> {
  const main = join(checkout, 'operator/src/cli/main.ts');
  return JSON.parse(await capture([process.execPath, main, ...args, '-o', 'json']));
}

/** What `run` prints has the stages and datasets of what `bench` prints. */
export async function stagewatch(...args: string[]): Promise<RunRecord> {
  return runRecordSchema.parse(await cli(...args));
}

/** Of the last command in a work folder. A script that is held against it takes its Spark settings. */
export async function localPlan(work: string): Promise<PreprocessPlan> {
  const [file = ''] = globSync(join(work, HDFS_ROOT, 'local/*/preprocess/plan.json'));
  return JSON.parse(await readFile(file, 'utf8')) as PreprocessPlan;
}

/** The seconds of each stage that had work. */
export function stageSeconds({ stages = [] }: RunRecord): Record<string, number> {
  return Object.fromEntries(
    stages.flatMap(({ name, seconds }) => (seconds === undefined ? [] : [[name, seconds]])),
  );
}
