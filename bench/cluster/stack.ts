/** The disk study on its default stack, and its cells run either by the operator or by hand. */
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { median } from '../../operator/src/experiment/stats/descriptive.ts';
import { typeOf } from '../../operator/src/kube/objects.ts';
import { step } from '../../operator/src/toolchain/messages.js';
import { sum } from '../../operator/src/util/sum.ts';
import { secondsOf } from '../measurement.ts';
import { withStudyCopy } from '../study.ts';
import { inNamespace, type Namespace } from './namespace.ts';
import { openShell, type Shell } from './shell.ts';

export interface Stack {
  namespace: Namespace;
  study: string;
  shell: Shell;
}

export interface Experiment {
  queries: string[];
  apis: string[];
  formats: string[];
  forks: number;
  warmups: number;
  repetitions: number;
}

export interface Timings {
  wallSeconds: number;
  /** For each fork and cell, the median of its timed trials. */
  medians: number[];
  /** Of all trials, warm-ups too. */
  trialSeconds: number;
}

const trialsSchema = z.object({ trials: z.array(z.array(z.number())) });

export function withStack<T>(work: (stack: Stack) => Promise<T>): Promise<T> {
  return withStudyCopy((study) =>
    inNamespace(async (namespace) => {
      await step('Running the Pipeline', () => namespace.stagewatch('run', study));
      return work({ namespace, study, shell: await openShell(namespace) });
    }),
  );
}

export async function byOperator(
  { namespace, study }: Stack,
  { apis, formats, ...settings }: Experiment,
  seed: number,
): Promise<Timings & { checkSeconds: number; forkSeconds: number }> {
  const file = join(study, 'run.yaml');
  const matrix = { api: apis, format: formats };
  const spec = { pipelineRef: { name: 'disk-failures' }, matrix, seed, ...settings };
  const run = { ...typeOf('BenchmarkRun'), metadata: { name: 'bench' }, spec };
  await writeFile(file, JSON.stringify(run));
  const start = performance.now();
  const { samples = [], forks = [] } = await namespace.stagewatch('bench', study, '-f', file);
  return {
    wallSeconds: (performance.now() - start) / 1000,
    forkSeconds: sum(forks.map(({ seconds }) => seconds)),
    checkSeconds: sum(forks.map(({ verifySeconds }) => verifySeconds)),
    medians: samples.map(({ trials }) => median(trials)),
    trialSeconds: sum(samples.flatMap(({ warmups, trials }) => [...warmups, ...trials])),
  };
}

/** The loop that an engineer would write: one spark-submit for each fork, with the same JVM options. */
export async function byHand(
  { shell }: Stack,
  { queries, apis, formats, forks, warmups, repetitions }: Experiment,
): Promise<Timings> {
  const cells = formats.flatMap((format) =>
    queries.flatMap((query) => apis.map((api) => ({ query, api, format }))),
  );
  const order = { cells, trials: warmups + repetitions };
  const trials: number[][] = [];
  const wallSeconds = await secondsOf(async () => {
    for (let fork = 0; fork < forks; fork++)
      trials.push(
        ...(await shell.submit('archived', 'queries_by_hand.py', order, trialsSchema)).trials,
      );
  });
  return {
    wallSeconds,
    medians: trials.map((each) => median(each.slice(warmups))),
    trialSeconds: sum(trials.flat()),
  };
}
