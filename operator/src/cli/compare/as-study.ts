/** Command lines as the Pipeline and the run that the operator takes. */
import { hostname } from 'node:os';
import type { RunSpec } from '../../api/benchmark-run.ts';
import { checkPipeline } from '../../api/check-pipeline.ts';
import { fieldAt, formatProblem, parseAt, type Problem } from '../../api/parse.ts';
import { pipelineSpecSchema } from '../../api/pipeline.ts';
import type { Submit, Write } from '../../api/submit.ts';
import { UsageError } from '../../util/errors.ts';
import { canonicalJson } from '../../util/json.ts';
import { shortHash } from '../../util/names.ts';
import type { Benchmark } from '../study/benchmark.ts';
import { JobFiles } from '../study/job-files.ts';
import { asSubmit, type Shape } from './as-submit.ts';
import { JOB_QUERY } from './design.ts';
import type { Job } from './jobs.ts';

export interface StackFlags {
  image?: string;
  pip?: string[];
  envFrom?: string[];
}

export async function asStudy(
  jobs: Job[],
  run: RunSpec,
  writes: Write[],
  { image, pip, envFrom }: StackFlags,
): Promise<Benchmark> {
  const files = new JobFiles();
  const variants: Record<string, { submit: Submit }> = {};
  const shapes: Shape[] = [];
  for (const job of jobs) {
    const { submit, shape } = asSubmit(job);
    variants[job.name] = { submit: await files.ofJob(submit, job.folder) };
    shapes.push(shape);
  }
  if (new Set(shapes.map(canonicalJson)).size > 1)
    throw new UsageError(
      'the lines ask for different executors or drivers, and on the operator they share one Spark; ' +
        'give them the same, or compare sizes in a study, with matrix.setup',
    );
  const name = `compare-${shortHash([hostname(), process.cwd()])}`;
  const secrets = envFrom?.map((secret) => ({ secretRef: { name: secret } }));
  const { value, problems } = parseAt(['spec'], pipelineSpecSchema, {
    code: { configMap: `${name}-code` },
    queries: [{ name: JOB_QUERY, variants, writes }],
    stack: { spark: { ...shapes[0], image, pip, envFrom: secrets } },
  });
  const spec = value && files.listedIn(value);
  const faults = problems ?? (spec ? checkPipeline(spec, {}) : []);
  if (!spec || faults.length > 0) throw new UsageError(...faults.map(asLines));
  const source = { file: 'compare', lines: new Map<string, number>(), metadata: { name } };
  return {
    study: {
      folder: '.',
      pipeline: { ...source, spec },
      code: {},
      configMaps: {},
      uploads: files.uploads,
    },
    run: { ...source, spec: { ...run, pipelineRef: { name } } },
    codeMaps: {},
  };
}

function asLines(problem: Problem): string {
  const [variants, name, submit, ...rest] = problem.path.slice(3);
  if (variants !== 'variants' || submit !== 'submit') return formatProblem(problem);
  const path = [`command line ${String(name)}`];
  return formatProblem({ ...problem, path, remark: fieldAt(rest) });
}
