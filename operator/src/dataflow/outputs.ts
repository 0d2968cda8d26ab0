/** Names each stage's output by a hash of all that it depends on, so that only changed work is redone. */
import { codeUsedBy, defaultForms, formOf } from '../api/code.ts';
import { columnsOf, type Dataset, isInPlace, preferredFormat } from '../api/dataset.ts';
import { outputFolder, type OutputKind } from '../api/layout.ts';
import type { Execution } from '../api/plan.ts';
import { isJob, type Query, resultsOf } from '../api/query.ts';
import { fingerprint } from '../util/hash.ts';
import type { Inputs } from './inputs.ts';
import { ingestEngine, needsFetch, readSpecOf, remoteSource } from './reading.ts';

/** Raise one when a fix changes what its stage writes; outputs made before it are then made again. */
export const ENGINE_REVISIONS = { generated: 1, fetched: 1, raw: 2, clean: 3, results: 2 };

export interface Output {
  name: string;
  kind: OutputKind;
  fingerprint: string;
  path: string;
}

export interface DatasetOutputs {
  dataset: Dataset;
  /** Of a source outside the Pipeline, as the probe or the pin stage saw it. */
  identity?: string;
  /** The files of a generator or an upload, or the listing of an external source. */
  staged?: Output;
  /** The files after downloading, decrypting or copying, where ingest needs that. */
  fetched?: Output;
  raw: Output;
  clean: Output;
  /** Equal for equal clean rows, however they are stored. */
  content: string;
}

/** What queries read of a dataset: its clean copy, or the listing of a table that stays in place. */
export interface Table {
  output: Output;
  content: string;
}

export interface QueryOutputs {
  execution: Omit<Execution, 'code'> & Pick<Query, 'sink'>;
  results: Output;
}

export interface Outputs {
  /** Those that are ingested. */
  datasets: DatasetOutputs[];
  tables: Table[];
  queries: QueryOutputs[];
  /** The files of jobs, and jars. */
  uploads: Output[];
  exported: string;
}

export function outputsOf(inputs: Inputs, identities: Record<string, string>): Outputs {
  const datasets = inputs.spec.datasets
    .filter((dataset) => !isInPlace(dataset))
    .map((dataset) => datasetOutputs(inputs, dataset, identities[dataset.name]));
  const tables = [
    ...datasets.map(({ clean, content }) => ({ output: clean, content })),
    ...inputs.spec.datasets.filter(isInPlace).map(({ name }) => ({
      output: found('listings', name, identities[name] ?? ''),
      content: fingerprint([name, identities[name]]),
    })),
  ];
  const queries = inputs.spec.queries
    .filter((query) => !isJob(query))
    .map((query) => queryOutputs(inputs, query, tables));
  return {
    datasets,
    tables,
    queries,
    uploads: (inputs.spec.uploads ?? []).map((digest) => found('uploads', 'files', digest)),
    exported: fingerprint(queries.map(({ results }) => results.fingerprint)),
  };
}

/** Those that stay. Of fetched files only a download does: a copy is cheap, and decrypted text must go. */
export function allOutputs({ datasets, tables, queries, uploads }: Outputs): Output[] {
  return [
    ...datasets.flatMap(({ dataset, staged, fetched, raw }) => {
      const download = remoteSource(dataset) && !dataset.decrypt ? fetched : undefined;
      return [staged, download, raw].filter((each) => each !== undefined);
    }),
    ...tables.map((table) => table.output),
    ...queries.map(({ results }) => results),
    ...uploads,
  ];
}

export function layoutsOf({ spec }: Inputs, dataset: Dataset) {
  return spec.layouts
    .filter(({ datasets }) => datasets.includes(dataset.name))
    .map(({ name, bucket, repartition }) => ({ name, bucket, repartition }));
}

function output(
  kind: keyof typeof ENGINE_REVISIONS,
  name: string,
  dependencies: unknown[],
): Output {
  const hash = fingerprint([kind, ENGINE_REVISIONS[kind], name, ...dependencies]);
  return { name, kind, fingerprint: hash, path: outputFolder(kind, hash) };
}

/** An output that is named by whoever saw its files. */
function found(kind: 'uploads' | 'listings', name: string, digest: string): Output {
  return { name, kind, fingerprint: digest, path: outputFolder(kind, digest) };
}

function stagedOutput(
  { code }: Inputs,
  { name, text, source: { generate, upload, external, revision } }: Dataset,
  identity = '',
): Output | undefined {
  if (generate)
    return output('generated', name, [
      generate,
      revision,
      text !== undefined,
      codeUsedBy(generate.function, code),
    ]);
  return external
    ? found('listings', name, identity)
    : upload && found('uploads', name, upload.digest);
}

function datasetOutputs(
  inputs: Inputs,
  dataset: Dataset,
  identity: string | undefined,
): DatasetOutputs {
  const { name, source, clean: rules } = dataset;
  const { nullValues } = dataset.csv;
  const { formats, stack } = inputs.spec;
  const { hdfs } = stack;
  const [columns, reading] = [columnsOf(dataset), readSpecOf(dataset)];
  const staged = stagedOutput(inputs, dataset, identity);
  // Only one key can decrypt a file, so it does not matter which Secret has it.
  const origin = [source, staged?.fingerprint, identity, dataset.decrypt !== undefined];
  const fetched = needsFetch(inputs.spec, dataset) ? output('fetched', name, origin) : undefined;
  const raw = output('raw', name, [origin, reading, ingestEngine(inputs.spec)]);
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

function queryOutputs(inputs: Inputs, query: Query, tables: Table[]): QueryOutputs {
  const { spec, code } = inputs;
  const form = formOf(query, defaultForms(query), code);
  if (!form) throw new Error(`query ${query.name} has no form, which checkPipeline refuses`);
  const { tables: others } = defaultForms(query);
  const execution = {
    form,
    ...(others && { tables: others }),
    results: resultsOf(query),
    params: spec.params ?? {},
    conf: query.conf ?? {},
    format: preferredFormat(spec.formats),
    sink: query.sink,
  };
  const modules = form.api === 'sql' ? undefined : codeUsedBy(form.function, code);
  const data = tables.map(({ output }) => [output.name, output.fingerprint]);
  const parts = [execution, modules, data, sparkBehaviour(inputs)];
  return { execution, results: output('results', query.name, parts) };
}

/** The parts of the stack that can change an answer, such as the time zone; its size cannot. */
function sparkBehaviour({ spec }: Inputs): unknown {
  const { image, sparkVersion, pip, jars, conf, env, envFrom } = spec.stack.spark;
  return { image, sparkVersion, pip, jars, conf, env, envFrom };
}
