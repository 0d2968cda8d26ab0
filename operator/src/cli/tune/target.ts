/** What `tune` searches settings for: a study, or a command line. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { NO_TIMEOUT, type RunSpec, runSpecSchema } from '../../api/benchmark-run.ts';
import { namesOf } from '../../api/check-pipeline.ts';
import { reroot } from '../../api/parse.ts';
import { isJob, submitsOf } from '../../api/query.ts';
import { settingsOf } from '../../api/spark-flags.ts';
import { checkRun } from '../../experiment/design/check-run.ts';
import { selectedQueries } from '../../experiment/design/matrix.ts';
import type { Shape } from '../../tuning/shapes.ts';
import { UsageError } from '../../util/errors.ts';
import { type CompareOptions, measureLines } from '../commands/compare.ts';
import { isOnThisMachine, measureBenchmark } from '../commands/measure.ts';
import { parseLines } from '../compare/lines.ts';
import { studyOfLines } from '../compare/study.ts';
import { refuseFlags } from '../errors.ts';
import { codesOf } from '../study/benchmark.ts';
import { readReadyStudy } from '../study/check-study.ts';
import { readResource } from '../study/documents.ts';
import type { Overrides } from '../study/overrides.ts';
import type { Outcome, Terminal } from '../terminal.ts';
import { fingerprintOfLines } from './line-files.ts';

export interface TargetOptions extends CompareOptions, Overrides {
  variant?: string;
}

export interface TuningTarget {
  /** What every race starts from. */
  spec: RunSpec;
  queries: string[];
  isJob: boolean;
  /** The user's settings. */
  conf: Record<string, string>;
  /** Keys that a query sets for itself, over whatever the stack says. */
  ownKeys: string[];
  shape: Shape;
  /** Whether the shape is Stagewatch's to set. */
  hasShape: boolean;
  /** What names its search. Only a run of it can tell whether its data is still the same. */
  identity: unknown;
  /** Of a command line, a hash of its files. */
  code?: string;
  measure(spec: RunSpec, terminal: Terminal): Promise<Outcome>;
}

const OF_A_STUDY = ['data', 'rows', 'param', 'query', 'variant'] as const;
const OF_A_LINE = [
  'asTyped',
  'writes',
  'ignoreOutput',
  'allow',
  'ignoreColumn',
  'tolerance',
  'scratch',
  'copy',
  'pip',
  'image',
  'envFrom',
] as const;

export function targetOf(given: string, options: TargetOptions): Promise<TuningTarget> {
  // What has flags or variables is no folder, and the error for a missing folder would quote it.
  const isLine = !existsSync(given) && /spark\d?-(submit|sql)\s|\s-|=.*\s/.test(given);
  const stray = (isLine ? OF_A_STUDY : OF_A_LINE).find((flag) => options[flag] !== undefined);
  if (stray) {
    const flag = stray.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    throw new UsageError(`--${flag} is for ${isLine ? 'a study' : 'a spark-submit line'}`);
  }
  return (isLine ? lineTarget : studyTarget)(given, options);
}

async function studyTarget(folder: string, options: TargetOptions): Promise<TuningTarget> {
  const study = await readReadyStudy(folder, options);
  const { spec: pipeline, metadata } = study.pipeline;
  const file = join(folder, 'benchmark.yaml');
  // Its matrix asks another question, but how answers are compared still holds.
  const { verify, prices, queries } = existsSync(file)
    ? (await readResource(file, 'BenchmarkRun', runSpecSchema)).spec
    : ({} as Partial<RunSpec>);
  const spec = runSpecSchema.parse({
    pipelineRef: { name: metadata.name },
    queries: options.query ? undefined : queries,
    matrix: options.variant ? { variant: [options.variant] } : {},
    trialTimeout: NO_TIMEOUT,
    verify,
    prices,
  });
  const run = {
    file: 'tune',
    lines: new Map<string, number>(),
    metadata: { name: `${metadata.name}-tune` },
    spec,
  };
  const problems = checkRun(spec, pipeline, codesOf({ study, run, codeMaps: {} }));
  refuseFlags(reroot(problems, ['--variant'], ['spec', 'matrix', 'variant', 0]));
  const { variant } = options;
  const chosen = selectedQueries(spec, pipeline).filter(
    ({ variants }) => !variant || variants?.[variant],
  );
  return {
    spec,
    queries: namesOf(chosen),
    isJob: chosen.some(isJob),
    conf: pipeline.stack.spark.conf ?? {},
    ownKeys: chosen
      .flatMap((query) => [query, ...submitsOf(query)])
      .flatMap(({ conf = {} }) => Object.keys(conf)),
    shape: pipeline.stack.spark,
    hasShape: true,
    identity: [resolve(folder), pipeline, study.code],
    measure: (race, terminal) =>
      measureBenchmark({ study, run: { ...run, spec: race }, codeMaps: {} }, options, terminal),
  };
}

async function lineTarget(given: string, options: TargetOptions): Promise<TuningTarget> {
  const lines = parseLines([given]);
  const benchmark = await studyOfLines(lines, { ...options, budget: undefined });
  const { run, study } = benchmark;
  return {
    spec: run.spec,
    queries: namesOf(study.pipeline.spec.queries),
    isJob: true,
    conf: lines[0] ? settingsOf(lines[0].job) : {},
    ownKeys: [],
    shape: study.pipeline.spec.stack.spark,
    hasShape: !isOnThisMachine(options),
    identity: lines.map(({ name, job, folder }) => ({ name, line: job, folder })),
    code: await fingerprintOfLines(lines),
    measure: (spec, terminal) =>
      measureLines(lines, { ...benchmark, run: { ...run, spec } }, options, terminal),
  };
}
