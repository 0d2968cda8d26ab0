import type { RunSpec } from '../../api/benchmark-run.ts';
import { type Code, defaultForms, formOf, variantForms } from '../../api/code.ts';
import { PLAIN_LAYOUT, preferredFormat } from '../../api/dataset.ts';
import type { CodeVersion, Matrix } from '../../api/matrix.ts';
import type { PipelineSpec } from '../../api/pipeline.ts';
import { type Api, type Forms, isJob, jobOf, type Query } from '../../api/query.ts';
import type { SparkSpec } from '../../api/stack.ts';
import { axesOf, combinations, confOf, PARAMS_PREFIX, valuesUnder } from './axes.ts';
import { type Cell, type Experiment, PIPELINE_CODE, type Setup } from './cell.ts';

export const ONLY_SETUP = 'default';

/** One value of each axis. The matrix's schema vouches for the values' types. */
type Choice = Record<string, string> &
  Partial<Pick<Cell, 'format' | 'join' | 'cache'> & { api: Api }>;

export function selectedQueries({ queries }: RunSpec, pipeline: PipelineSpec): Query[] {
  return pipeline.queries.filter(({ name }) => queries?.includes(name) ?? true);
}

export function expand(
  spec: RunSpec,
  pipeline: PipelineSpec,
  codes: Record<string, Code>,
): Experiment {
  const axes = axesOf(spec.matrix);
  const choices = combinations(axes);
  const queries = selectedQueries(spec, pipeline);
  return {
    axes,
    forkPer: queries.some(isJob) ? 'cell' : spec.forkPer,
    setups: allSetups(spec.matrix, pipeline.stack.spark),
    cells: queries.flatMap((query) =>
      choices.map((choice) => {
        const version = spec.matrix.code?.find(({ name }) => name === choice.code);
        return cellOf(query, choice, pipeline, {
          version,
          conf: confOf(spec.matrix, choice),
          files: codes[choice.code ?? PIPELINE_CODE] ?? {},
        });
      }),
    ),
  };
}

/** A version of the code that has its own Spark gets its own copy of each setup. */
function allSetups(matrix: Matrix, base: SparkSpec): Setup[] {
  const setups = (matrix.code ?? [undefined]).flatMap((version) => {
    const none = {
      conf: undefined,
      image: undefined,
      sparkVersion: undefined,
      accelerator: undefined,
      pip: undefined,
      jars: undefined,
    };
    const own = version?.spark ? reshaped({ ...base, ...none }, version.spark) : base;
    return setupsOf(matrix, own).map(({ name, spark }) => ({
      name: setupName(name, version),
      spark,
    }));
  });
  return [...new Map(setups.map((setup) => [setup.name, setup])).values()];
}

function setupName(name: string, version: CodeVersion | undefined): string {
  if (!version?.spark) return name;
  return name === ONLY_SETUP ? `code=${version.name}` : `${name}, code=${version.name}`;
}

function setupsOf({ workers, setup }: Matrix, base: SparkSpec): Setup[] {
  if (workers)
    return workers.map((count) => ({ name: String(count), spark: { ...base, workers: count } }));
  if (!setup) return [{ name: ONLY_SETUP, spark: base }];
  return setup.map(({ name, ...shape }) => ({ name, spark: reshaped(base, shape) }));
}

function reshaped(
  base: SparkSpec,
  { conf, ...shape }: NonNullable<CodeVersion['spark']>,
): SparkSpec {
  // A request or limit that was sized for other cores would starve or waste these.
  const cpu =
    (shape.cores ?? base.cores) === base.cores
      ? {}
      : { cpuRequest: undefined, cpuLimit: base.cpuLimit && String(shape.cores) };
  return { ...base, ...shape, ...cpu, conf: { ...base.conf, ...conf } };
}

function cellOf(
  query: Query,
  axes: Choice,
  pipeline: PipelineSpec,
  { version, conf, files }: { version?: CodeVersion; conf: Cell['conf']; files: Code },
): Cell {
  const code = axes.code ?? PIPELINE_CODE;
  return {
    id: idOf(query.name, Object.entries(axes)),
    answerId: answerIdOf(query.name, axes),
    query,
    axes,
    code,
    form: formFor(query, axes, files),
    tables: formsOf(query, axes.variant)?.tables,
    setup: setupName(axes.setup ?? axes.workers ?? ONLY_SETUP, version),
    format: axes.format ?? preferredFormat(pipeline.formats),
    layout: axes.layout ?? PLAIN_LAYOUT,
    cache: axes.cache ?? 'none',
    join: axes.join ?? 'auto',
    conf: { ...query.conf, ...conf },
    params: { ...pipeline.params, ...version?.params, ...valuesUnder(PARAMS_PREFIX, axes) },
  };
}

/** Cells that differ in anything but parameters must give the same answer. */
export function answerIdOf(query: string, axes: Record<string, string>): string {
  const params = Object.entries(axes).filter(([axis]) => axis.startsWith(PARAMS_PREFIX));
  return idOf(query, params);
}

function idOf(query: string, chosen: [string, string][]): string {
  const escape = (text: string): string => text.replace(/[%/]/g, encodeURIComponent);
  return [query, ...chosen.map(([axis, value]) => escape(`${axis}=${value}`))].join('/');
}

function formsOf(query: Query, variant: string | undefined): Forms | undefined {
  return variant === undefined ? defaultForms(query) : variantForms(query, variant);
}

function formFor(query: Query, { variant, api, join = 'auto' }: Choice, code: Code): Cell['form'] {
  const forms = formsOf(query, variant);
  if (!forms) return { notApplicable: `${query.name} has no variant ${variant ?? ''}` };
  const job = jobOf(forms);
  if (job) return { api: 'submit', job };
  const form = formOf(query, forms, code, api);
  if (!form) return { notApplicable: `${query.name} has no ${api ?? 'runnable'} form` };
  if (join === 'auto') return form;
  if (form.api === 'rdd') return { notApplicable: 'RDD code takes no join hint' };
  return query.hintDatasets?.length
    ? form
    : { notApplicable: `${query.name} has no hintDatasets to put the hint on` };
}
