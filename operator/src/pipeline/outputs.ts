/** Names each stage's output by a hash of all that it depends on, so that only changed work is redone. */
import { codeUsedBy, defaultForms, formOf } from '../api/code.ts';
import { columnsOf, type Dataset, type Format } from '../api/dataset.ts';
import { type OutputKind, outputFolder } from '../api/layout.ts';
import type { Execution } from '../api/plan.ts';
import { type Query, resultsOf } from '../api/query.ts';
import { fingerprint } from '../util/hash.ts';
import type { Inputs } from './inputs.ts';
import { needsFetch, readSpecOf, remoteSource } from './reading.ts';

/** Raise one when a fix changes what its stage writes; outputs made before it are then made again. */
const ENGINE_REVISIONS = { generated: 1, fetched: 1, raw: 2, clean: 2, results: 1 };

export interface Output {
  name: string;
  kind: OutputKind;
  fingerprint: string;
  path: string;
}

export interface DatasetOutputs {
  dataset: Dataset;
  /** Of a mounted or remote source, as the probe saw it. */
  identity?: string;
  /** The files of a generator or an upload. */
  staged?: Output;
  /** The files after downloading, decrypting or copying, where ingest needs that. */
  fetched?: Output;
  raw: Output;
  clean: Output;
  /** Equal for equal clean rows, however they are stored. */
  content: string;
}

export interface QueryOutputs {
  execution: Omit<Execution, 'code'>;
  results: Output;
}

export interface Outputs {
  datasets: DatasetOutputs[];
  queries: QueryOutputs[];
  exported: string;
}

export function outputsOf(inputs: Inputs, identities: Record<string, string>): Outputs {
  const datasets = inputs.spec.datasets.map((dataset) =>
    datasetOutputs(inputs, dataset, identities[dataset.name]),
  );
  const queries = inputs.spec.queries.map((query) => queryOutputs(inputs, query, datasets));
  return {
    datasets,
    queries,
    exported: fingerprint(queries.map(({ results }) => results.fingerprint)),
  };
}

/** Those that stay. Of fetched files only a download does: a copy is cheap, and decrypted text must go. */
export function allOutputs({ datasets, queries }: Outputs): Output[] {
  return [
    ...datasets.flatMap(({ dataset, staged, fetched, raw, clean }) => {
      const download = remoteSource(dataset) && !dataset.decrypt ? fetched : undefined;
      return [staged, download, raw, clean].filter((each) => each !== undefined);
    }),
    ...queries.map(({ results }) => results),
  ];
}

export function layoutsOf({ spec }: Inputs, dataset: Dataset) {
  return spec.layouts
    .filter(({ datasets }) => datasets.includes(dataset.name))
    .map(({ name, bucket, repartition }) => ({ name, bucket, repartition }));
}

/** What queries read unless a run says otherwise. */
export function preferredFormat(formats: Format[]): Format {
  return formats.includes('parquet') ? 'parquet' : (formats[0] ?? 'parquet');
}

function output(
  kind: keyof typeof ENGINE_REVISIONS,
  name: string,
  dependencies: unknown[],
): Output {
  const hash = fingerprint([kind, ENGINE_REVISIONS[kind], name, ...dependencies]);
  return { name, kind, fingerprint: hash, path: outputFolder(kind, hash) };
}

function stagedOutput(
  { code }: Inputs,
  { name, text, source: { generate, upload, revision } }: Dataset,
): Output | undefined {
  if (generate)
    return output('generated', name, [
      generate,
      revision,
      text !== undefined,
      codeUsedBy(generate.function, code),
    ]);
  return (
    upload && {
      name,
      kind: 'uploads',
      fingerprint: upload.digest,
      path: outputFolder('uploads', upload.digest),
    }
  );
}

function datasetOutputs(
  inputs: Inputs,
  dataset: Dataset,
  identity: string | undefined,
): DatasetOutputs {
  const { name, source, clean: rules } = dataset;
  const { nullValues } = dataset.csv;
  const { formats, ingest, stack } = inputs.spec;
  const { hdfs } = stack;
  const [columns, reading] = [columnsOf(dataset), readSpecOf(dataset)];
  const staged = stagedOutput(inputs, dataset);
  // Only one key can decrypt a file, so it does not matter which Secret has it.
  const origin = [source, staged?.fingerprint, identity, dataset.decrypt !== undefined];
  const fetched = needsFetch(inputs.spec, dataset) ? output('fetched', name, origin) : undefined;
  const raw = output('raw', name, [origin, reading, ingest.engine]);
  const content = fingerprint([
    name,
    staged?.fingerprint ?? identity,
    reading,
    nullValues,
    columns,
    rules.deduplicate,
  ]);
  const storage = [
    formats.toSorted(),
    layoutsOf(inputs, dataset),
    hdfs.datanodes,
    hdfs.replication,
    hdfs.blockSize,
  ];
  const clean = output('clean', name, [
    raw.fingerprint,
    columns,
    nullValues,
    rules,
    storage,
    sparkBehaviour(inputs),
  ]);
  return { dataset, identity, staged, fetched, raw, clean, content };
}

function queryOutputs(inputs: Inputs, query: Query, datasets: DatasetOutputs[]): QueryOutputs {
  const { spec, code } = inputs;
  const form = formOf(query, defaultForms(query), code);
  if (!form) throw new Error(`query ${query.name} has no form, which checkPipeline refuses`);
  const execution = {
    form,
    results: resultsOf(query),
    params: spec.params ?? {},
    conf: query.conf ?? {},
    format: preferredFormat(spec.formats),
  };
  const modules = form.api === 'sql' ? undefined : codeUsedBy(form.function, code);
  const tables = datasets.map(({ clean }) => clean.fingerprint);
  return {
    execution,
    results: output('results', query.name, [execution, modules, tables, sparkBehaviour(inputs)]),
  };
}

/** The parts of the stack that can change an answer, such as the time zone; its size cannot. */
function sparkBehaviour({ spec }: Inputs): unknown {
  const { image, conf, env, envFrom } = spec.stack.spark;
  return { image, conf, env, envFrom };
}
