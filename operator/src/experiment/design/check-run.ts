/** Whether a run's matrix makes sense for its Pipeline. */
import type { RunSpec } from '../../api/benchmark-run.ts';
import { checkCode, codeUses } from '../../api/check-code.ts';
import { checkJars } from '../../api/check-jobs.ts';
import { namesOf, repeated } from '../../api/check-pipeline.ts';
import type { Code } from '../../api/code.ts';
import { isInPlace, PLAIN_LAYOUT } from '../../api/dataset.ts';
import { member, unknownAmong, unknownItems } from '../../api/parse.ts';
import type { PipelineSpec } from '../../api/pipeline.ts';
import { isJob } from '../../api/query.ts';
import { checkConf } from '../../api/spark-settings.ts';
import { bytesOf } from '../../util/json.ts';
import { MIN_FORKS } from '../../api/benchmark-run.ts';
import { axesOf } from './axes.ts';
import { checkJobRun } from './check-job-run.ts';
import { expand, selectedQueries } from './matrix.ts';

export const MAX_CELLS = 1000;
/** As many as 16 setups can have. Each is a Job and a line of status. */
export const MAX_APPLICATIONS = 800;

/** `codes` holds the Pipeline's code and that of each value of the `code` axis. */
export function checkRun(
  spec: RunSpec,
  pipeline: PipelineSpec,
  codes: Record<string, Code>,
): string[] {
  const problems = [...checkFields(spec, pipeline), ...checkCodes(spec, pipeline, codes)];
  if (problems.length > 0) return problems;
  const { cells } = expand(spec, pipeline, codes);
  const excuses = cells.map(({ form }) =>
    'notApplicable' in form ? form.notApplicable : undefined,
  );
  return excuses.every(Boolean)
    ? [`spec.matrix: no cell can run: ${excuses[0] ?? 'the Pipeline has no queries'}`]
    : checkIds(cells);
}

/** The checks that need no code, and so hold even where the Pipeline's is at fault. */
export function checkFields(spec: RunSpec, pipeline: PipelineSpec): string[] {
  return [
    ...checkSize(spec, pipeline),
    ...checkAxes(spec, pipeline),
    ...checkGate(spec),
    ...checkJobRun(spec, selectedQueries(spec, pipeline)),
    ...(pipeline.runThrough === 'ingest'
      ? ["spec: the Pipeline's runThrough is ingest, which leaves no clean data to query"]
      : []),
  ];
}

/** Needs no Pipeline: without one, it counts the cells of a single query. */
export function checkSize(spec: RunSpec, pipeline?: PipelineSpec): string[] {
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
  return [
    `spec.matrix: ${cells} cells (${product}) is past the limit of ${MAX_CELLS}; split it into several runs`,
  ];
}

function checkApplications({ forkPer, forks = MIN_FORKS }: RunSpec, cells: number): string[] {
  if (forkPer !== 'cell' || cells * forks <= MAX_APPLICATIONS) return [];
  return [
    `spec.forkPer: ${forks} forks for each of ${cells} cells is past the limit of ${MAX_APPLICATIONS}; split it into several runs`,
  ];
}

function checkAxes(spec: RunSpec, pipeline: PipelineSpec): string[] {
  const { matrix } = spec;
  const variants = new Set(
    selectedQueries(spec, pipeline).flatMap((query) => Object.keys(query.variants ?? {})),
  );
  return [
    ...unknownItems('spec.queries', spec.queries, namesOf(pipeline.queries)),
    ...unknownItems('spec.matrix.format', matrix.format, pipeline.formats),
    ...(matrix.format && pipeline.datasets.every(isInPlace)
      ? ['spec.matrix.format: every dataset is read in place, in the one format that it has']
      : []),
    ...unknownItems('spec.matrix.layout', matrix.layout, [
      PLAIN_LAYOUT,
      ...namesOf(pipeline.layouts),
    ]),
    ...unknownItems('spec.matrix.variant', matrix.variant, [...variants]),
    ...Object.keys(matrix.params ?? {}).flatMap((key) =>
      unknownAmong(
        `${member('spec.matrix.params', key)}, among the Pipeline's params`,
        [key],
        Object.keys(pipeline.params ?? {}),
      ),
    ),
    ...checkConf('spec.matrix.conf', matrix.conf),
    ...(matrix.settings ?? []).flatMap(({ conf }, at) =>
      checkConf(`spec.matrix.settings[${at}].conf`, conf),
    ),
    ...shapesOf(matrix).flatMap(([field, shape]) => [
      ...checkConf(`${field}.conf`, shape?.conf),
      ...checkJars(`${field}.jars`, shape?.jars, pipeline),
    ]),
    ...axesOf(matrix).flatMap(({ name, values }) =>
      repeated(`spec.matrix.${name}`, values, 'is listed twice'),
    ),
  ];
}

/** Each Spark that the matrix asks for, with its field. */
function shapesOf(matrix: RunSpec['matrix']) {
  return [
    ...(matrix.setup ?? []).map((setup, at) => [`spec.matrix.setup[${at}]`, setup] as const),
    ...(matrix.code ?? []).map(
      ({ spark }, at) => [`spec.matrix.code[${at}].spark`, spark] as const,
    ),
  ];
}

function checkGate({ gate, baseline, matrix, forks = MIN_FORKS }: RunSpec): string[] {
  const comparable = namesOf(axesOf(matrix).filter(({ values }) => values.length > 1));
  const tooFewForks = (gate ?? baseline) && forks < MIN_FORKS;
  return [
    ...unknownAmong(
      'spec.gate.axis, among axes with two values or more',
      gate && [gate.axis],
      comparable,
    ),
    ...(tooFewForks
      ? [`spec.forks: a gate needs ${MIN_FORKS} forks or more to find anything`]
      : []),
  ];
}

function checkCodes(spec: RunSpec, pipeline: PipelineSpec, codes: Record<string, Code>): string[] {
  const selected = namesOf(selectedQueries(spec, pipeline));
  return (spec.matrix.code ?? []).flatMap(({ name }, index) => {
    const code = codes[name] ?? {};
    const uses = codeUses(pipeline, code).filter(({ query = '' }) => selected.includes(query));
    return checkCode(uses, code).map(
      (problem) => `spec.matrix.code[${index}], ${name}: for the Pipeline's ${problem}`,
    );
  });
}

/** The cells' names and times are all that is never left out, so their IDs are bounded instead. */
const ID_BUDGET_BYTES = 64 * 1024;
const LONGEST_ID_BYTES = 2048;

export function checkIds(cells: { id: string }[]): string[] {
  const limit = Math.min(LONGEST_ID_BYTES, Math.floor(ID_BUDGET_BYTES / cells.length));
  const longest = Math.max(...cells.map(({ id }) => bytesOf(id)));
  if (longest <= limit) return [];
  return [
    `spec.matrix: a cell's ID, which spells out its value on every axis, has ${longest} bytes, past the limit of ${limit} for ${cells.length} cells; shorten the values, or move axes of one value into the Pipeline`,
  ];
}
