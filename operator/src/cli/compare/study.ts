/** Command lines as a study: a Pipeline of one query, whose variants they are, and a run of it. */
import { availableParallelism, hostname } from 'node:os';
import { checkPipeline } from '../../api/check-pipeline.ts';
import { confIn } from '../../api/job.ts';
import { fieldAt, formatProblem, parseAt, type Problem } from '../../api/parse.ts';
import { type PipelineSpec, pipelineSpecSchema } from '../../api/pipeline.ts';
import type { Forms, Query } from '../../api/query.ts';
import { serverSchema, type Write } from '../../api/submit.ts';
import { hadoopFolderOf } from '../../local/launchers.ts';
import { UsageError } from '../../util/errors.ts';
import { canonicalJson } from '../../util/json.ts';
import { shortHash } from '../../util/names.ts';
import { isOnThisMachine, type PlaceOptions } from '../commands/measure.ts';
import { refuseFlags } from '../errors.ts';
import { type Benchmark, withAgainst } from '../study/benchmark.ts';
import { JobFiles } from '../study/job-files.ts';
import { asSubmit } from './as-submit.ts';
import { checkMasters, type Line, refuseConnect } from './lines.ts';
import { COMPARE, type CompareRunFlags, runOfLines } from './run.ts';

export interface LineFlags extends CompareRunFlags, PlaceOptions {
  writes?: string[];
  ignoreOutput?: string[];
  allow?: string[];
  image?: string;
  pip?: string[];
  envFrom?: string[];
}

/** What the lines may touch. */
type Reach = Pick<Query, 'writes' | 'allow' | 'unguarded'>;

const QUERY = 'job';

export async function studyOfLines(lines: Line[], flags: LineFlags): Promise<Benchmark> {
  const spec = runOfLines(lines, flags);
  if (!flags.unguarded) refuseConnect(lines, flags.asTyped ? process.env : {});
  const reach = { writes: writesOf(flags), allow: serversOf(flags), unguarded: flags.unguarded };
  const files = new JobFiles();
  const isHere = isOnThisMachine(flags);
  // A cluster is shared, so its Pipeline is named after the folder and the machine.
  const name = isHere ? COMPARE : `${COMPARE}-${shortHash([hostname(), process.cwd()])}`;
  const pipeline = isHere
    ? pipelineOnThisMachine(lines, reach, flags)
    : await pipelineOnCluster(lines, reach, flags, { name, files });
  const source = { file: COMPARE, lines: new Map<string, number>(), metadata: { name } };
  return {
    study: {
      folder: '.',
      pipeline: { ...source, spec: pipeline },
      code: {},
      configMaps: {},
      uploads: files.uploads,
    },
    run: withAgainst({ ...source, spec }, flags),
    codeMaps: {},
  };
}

function writesOf({ writes = [], ignoreOutput = [] }: LineFlags): Write[] {
  const unfit = [...writes, ...ignoreOutput].find((path) => /^$|[\n*]/.test(path));
  if (unfit !== undefined) throw new UsageError(`"${unfit}" is no output: name a folder or a file`);
  return [...writes.map((uri) => ({ uri })), ...ignoreOutput.map((uri) => ({ uri, ignore: true }))];
}

function serversOf({ allow }: LineFlags): string[] | undefined {
  refuseFlags(
    allow?.flatMap((each) => parseAt(['--allow'], serverSchema, each).problems ?? []) ?? [],
  );
  return allow;
}

/** Each line brings its own Spark, so the stack's is only the one that checks their outputs. */
function pipelineOnThisMachine(
  lines: Line[],
  reach: Reach,
  { asTyped, scratch, pip }: LineFlags,
): PipelineSpec {
  if (asTyped) checkMasters(lines, scratch);
  const hadoopFolder = asTyped && lines[0] && hadoopFolderOf(lines[0].job);
  // To read the outputs in --scratch, it needs the lines' own way to that file system.
  const access = lines
    .flatMap(({ job }) => Object.entries(confIn(job.options)))
    .filter(([key]) => scratch && key.startsWith('spark.hadoop.fs.'));
  const { stack, ...defaults } = pipelineSpecSchema.parse({});
  const variants = lines.map(({ name, job, folder }): [string, Forms] => [
    name,
    { job: { ...job, folder } },
  ]);
  return {
    ...defaults,
    queries: [{ name: QUERY, sink: 'collect', variants: Object.fromEntries(variants), ...reach }],
    stack: {
      ...stack,
      spark: {
        ...stack.spark,
        workers: 1,
        cores: availableParallelism(),
        memory: '2Gi',
        pip,
        env: hadoopFolder ? [{ name: 'HADOOP_CONF_DIR', value: hadoopFolder }] : [],
        conf: Object.fromEntries(access),
      },
    },
  };
}

async function pipelineOnCluster(
  lines: Line[],
  reach: Reach,
  { image, pip, envFrom, scratch, workDir, copy }: LineFlags,
  { name, files }: { name: string; files: JobFiles },
): Promise<PipelineSpec> {
  if (scratch ?? workDir ?? copy)
    throw new UsageError('--scratch, --copy and --work-dir need --local or --as-typed');
  const submits = lines.map((line) => ({ ...line, ...asSubmit(line) }));
  if (new Set(submits.map(({ shape }) => canonicalJson(shape))).size > 1)
    throw new UsageError(
      'the lines ask for different executors or drivers, and on the operator they share one Spark; ' +
        'give them the same, or compare sizes in a study, with matrix.setup',
    );
  const variants: Record<string, Forms> = {};
  for (const line of submits)
    variants[line.name] = { submit: await files.ofJob(line.submit, line.folder) };
  const secrets = envFrom?.map((secret) => ({ secretRef: { name: secret } }));
  const { value, problems } = parseAt(['spec'], pipelineSpecSchema, {
    code: { configMap: `${name}-code` },
    queries: [{ name: QUERY, variants, ...reach }],
    stack: { spark: { ...submits[0]?.shape, image, pip, envFrom: secrets } },
  });
  if (problems) throw new UsageError(...problems.map(inItsLine).map(formatProblem));
  const spec = files.listedIn(value);
  refuseFlags(checkPipeline(spec, {}).map(inItsLine));
  return spec;
}

/** The user wrote a command line, and has never seen spec.queries[0].variants.NAME.submit. */
function inItsLine(problem: Problem): Problem {
  const [variants, name, submit, ...field] = problem.path.slice(3);
  if (variants !== 'variants' || submit !== 'submit') return problem;
  return { ...problem, path: [`command line ${String(name)}`], remark: fieldAt(field) };
}
