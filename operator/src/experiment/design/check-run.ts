/** Whether a run's matrix makes sense for its Pipeline. */
import { COLD, MIN_FORKS, type RunSpec } from '../../api/benchmark-run.ts';
import { checkCode, codeUses } from '../../api/check-code.ts';
import { checkJars } from '../../api/check-jobs.ts';
import { namesOf, repeated } from '../../api/check-pipeline.ts';
import type { Code } from '../../api/code.ts';
import { isInPlace, PLAIN_LAYOUT } from '../../api/dataset.ts';
import {
  checkEach,
  formatProblem,
  gather,
  type Problem,
  problemAt,
  reroot,
  unknownAmong,
  unknownItems,
} from '../../api/parse.ts';
import type { PipelineSpec } from '../../api/pipeline.ts';
import { isJob, type Query, submitsOf } from '../../api/query.ts';
import { checkConf } from '../../api/spark-settings.ts';
import { placeholdersOf } from '../../api/submit.ts';
import { bytesOf } from '../../util/json.ts';
import { axesOf, PARAMS_PREFIX, pathOfAxis } from './axes.ts';
import { expand, selectedQueries } from './matrix.ts';

export const MAX_CELLS = 1000;
/** As many as 16 setups can have. Each is a Job and a line of status. */
export const MAX_APPLICATIONS = 800;
const MATRIX = ['spec', 'matrix'];

/** `codes` holds the Pipeline's code and that of each value of the `code` axis. */
export function checkRun(
  spec: RunSpec,
  pipeline: PipelineSpec,
  codes: Record<string, Code>,
): Problem[] {
  const problems = [...checkFields(spec, pipeline), ...checkCodes(spec, pipeline, codes)];
  if (problems.length > 0) return problems;
  const { cells } = expand(spec, pipeline, codes);
  const excuses = cells.map(({ form }) =>
    'notApplicable' in form ? form.notApplicable : undefined,
  );
  return excuses.every(Boolean)
    ? [problemAt(MATRIX, `no cell can run: ${excuses[0] ?? 'the Pipeline has no queries'}`)]
    : checkIds(cells);
}

/** The checks that need no code, and so hold even where the Pipeline's is at fault. */
export function checkFields(spec: RunSpec, pipeline: PipelineSpec): Problem[] {
  return gather(
    checkSize(spec, pipeline),
    unknownItems(['spec', 'queries'], spec.queries, namesOf(pipeline.queries)),
    reroot(checkMatrix(spec, pipeline), MATRIX),
    axesOf(spec.matrix).flatMap(({ name, values }) =>
      repeated(pathOfAxis(name), values, 'is listed twice'),
    ),
    checkGate(spec),
    checkJobRun(spec, selectedQueries(spec, pipeline)),
    pipeline.runThrough === 'ingest' &&
      problemAt(
        ['spec'],
        "the Pipeline's runThrough is ingest, which leaves no clean data to query",
      ),
  );
}

/** Needs no Pipeline: without one, it counts the cells of a single query. */
export function checkSize(spec: RunSpec, pipeline?: PipelineSpec): Problem[] {
  const queries = spec.queries?.length ?? pipeline?.queries.length ?? 1;
  const factors = [
    { name: 'queries', size: queries },
    ...axesOf(spec.matrix).map(({ name, values }) => ({ name, size: values.length })),
  ];
  const cells = factors.reduce((product, { size }) => product * size, 1);
  const hasJobs = pipeline && selectedQueries(spec, pipeline).some(isJob);
  if (cells <= MAX_CELLS)
    return checkApplications(hasJobs ? { ...spec, forkPer: 'cell' } : spec, cells);
  const product = factors.map(({ name, size }) => `${size} ${name}`).join(' x ');
  const message = `${cells} cells (${product}) is past the limit of ${MAX_CELLS}; split it into several runs`;
  return [problemAt(MATRIX, message)];
}

function checkApplications({ forkPer, forks = MIN_FORKS }: RunSpec, cells: number): Problem[] {
  if (forkPer !== 'cell' || cells * forks <= MAX_APPLICATIONS) return [];
  const message = `${forks} forks for each of ${cells} cells is past the limit of ${MAX_APPLICATIONS}; split it into several runs`;
  return [problemAt(['spec', 'forkPer'], message)];
}

function checkMatrix(spec: RunSpec, pipeline: PipelineSpec): Problem[] {
  const { matrix } = spec;
  const variants = new Set(
    selectedQueries(spec, pipeline).flatMap((query) => Object.keys(query.variants ?? {})),
  );
  const params = Object.keys(pipeline.params ?? {});
  const checkSpark = (spark: { conf?: object; jars?: string[] } = {}): Problem[] =>
    gather(checkConf(['conf'], spark.conf), checkJars(spark, pipeline));
  return gather(
    unknownItems(['format'], matrix.format, pipeline.formats),
    matrix.format &&
      pipeline.datasets.every(isInPlace) &&
      problemAt(['format'], 'every dataset is read in place, in the one format that it has'),
    unknownItems(['layout'], matrix.layout, [PLAIN_LAYOUT, ...namesOf(pipeline.layouts)]),
    unknownItems(['variant'], matrix.variant, [...variants]),
    Object.keys(matrix.params ?? {}).flatMap((key) =>
      unknownAmong(['params', key], [key], params, "among the Pipeline's params"),
    ),
    checkConf(['conf'], matrix.conf),
    checkEach(['settings'], matrix.settings, ({ conf }) => checkConf(['conf'], conf)),
    checkEach(['setup'], matrix.setup, checkSpark),
    checkEach(['code'], matrix.code, ({ spark }) => reroot(checkSpark(spark), ['spark'])),
  );
}

function checkGate({ gate, baseline, matrix, forks = MIN_FORKS }: RunSpec): Problem[] {
  const comparable = namesOf(axesOf(matrix).filter(({ values }) => values.length > 1));
  const tooFewForks = (gate ?? baseline) && forks < MIN_FORKS;
  const remark = 'among axes with two values or more';
  return gather(
    unknownAmong(['spec', 'gate', 'axis'], gate && [gate.axis], comparable, remark),
    tooFewForks &&
      problemAt(['spec', 'forks'], `a gate needs ${MIN_FORKS} forks or more to find anything`),
  );
}

function checkCodes(spec: RunSpec, pipeline: PipelineSpec, codes: Record<string, Code>): Problem[] {
  const selected = namesOf(selectedQueries(spec, pipeline));
  return checkEach([...MATRIX, 'code'], spec.matrix.code, ({ name }) => {
    const code = codes[name] ?? {};
    const uses = codeUses(pipeline, code).filter(({ query = '' }) => selected.includes(query));
    return checkCode(uses, code).map((problem) =>
      problemAt([], `for the Pipeline's ${formatProblem(problem)}`, name),
    );
  });
}

/** The cells' names and times are all that is never left out, so their IDs are bounded instead. */
const ID_BUDGET_BYTES = 64 * 1024;
const LONGEST_ID_BYTES = 2048;

export function checkIds(cells: { id: string }[]): Problem[] {
  const limit = Math.min(LONGEST_ID_BYTES, Math.floor(ID_BUDGET_BYTES / cells.length));
  const longest = Math.max(...cells.map(({ id }) => bytesOf(id)));
  const message = `a cell's ID, which spells out its value on every axis, has ${longest} bytes, past the limit of ${limit} for ${cells.length} cells; shorten the values, or move axes of one value into the Pipeline`;
  return longest > limit ? [problemAt(MATRIX, message)] : [];
}

const OF_QUERIES_ALONE = ['api', 'join', 'cache'];

function checkJobRun(spec: RunSpec, queries: Query[]): Problem[] {
  const [job, other] = [queries.find(isJob), queries.find((query) => !isJob(query))];
  if (!job) return [];
  if (other) {
    const message = `${job.name} is a job and ${other.name} is not; list one kind in each run`;
    return [problemAt(['spec', 'queries'], message)];
  }
  const counts = (['warmups', 'repetitions'] as const).filter(
    (field) => (spec[field] ?? COLD[field]) !== COLD[field],
  );
  return [
    ...counts.map((field) =>
      problemAt(['spec', field], 'a job runs once in each fork; set forks instead'),
    ),
    ...axesOf(spec.matrix).flatMap(({ name }) => checkAxis(name, queries)),
  ];
}

/** An axis that no job hears of would have its values measured alike. */
function checkAxis(axis: string, queries: Query[]): Problem[] {
  if (OF_QUERIES_ALONE.includes(axis))
    return [problemAt(pathOfAxis(axis), "a job's own code decides that; write variants instead")];
  const isOfData = ['format', 'layout'].includes(axis);
  if (!isOfData && !axis.startsWith(PARAMS_PREFIX)) return [];
  const isUsed = queries
    .flatMap(submitsOf)
    .flatMap(placeholdersOf)
    .some((name) => (isOfData ? name.startsWith('datasets.') : name === axis));
  const wanted = isOfData ? 'datasets.NAME' : axis;
  return isUsed ? [] : [problemAt(pathOfAxis(axis), `no job has {${wanted}} in its args`)];
}
