/** What each stage has to do, given what is already published. Nothing means that it is skipped. */
import { columnsOf, externalOf } from '../api/dataset.ts';
import type { TaskPlan } from '../api/task-plan.ts';
import { asUri, HDFS_ROOT, typedResultFile } from '../api/layout.ts';
import type {
  RedisAddress,
  RemoteSource,
  SourceFiles,
  SparkApplication,
  TablePlan,
} from '../api/plan.ts';
import type { Marker, Markers, PinResult, ProbeResult } from '../api/report.ts';
import type { StageName } from '../api/status.ts';
import type { Inputs } from './inputs.ts';
import { allOutputs, type DatasetOutputs, layoutsOf, type Outputs } from './outputs.ts';
import { ingestEngine, outsideSource, readSpecOf } from './reading.ts';

/** Where the stages find things. */
export interface StageEnvironment {
  codeFolder: string;
  /** Local mode has neither server. */
  nifi?: string;
  redis?: RedisAddress;
  /** For a JVM that reaches storage without a Spark application. */
  clientConf: Record<string, string>;
  spark: (stage: StageName) => SparkApplication;
}

export interface Planning {
  inputs: Inputs;
  environment: StageEnvironment;
  probe: ProbeResult;
  outputs: Outputs;
  /** Of the probe and of the stages so far. */
  markers: Markers;
  /** Folders that unfinished runs still need. */
  pinned: string[];
}

export type WorkStage = Exclude<StageName, 'probe' | 'pin'>;

export function planProbe({ spec }: Inputs, environment: StageEnvironment): TaskPlan {
  const sources = spec.datasets.flatMap((dataset) => {
    const files = outsideSource(dataset);
    return files ? [{ dataset: dataset.name, files }] : [];
  });
  return { stage: 'probe', sources, redis: environment.redis };
}

/** The second look at the sources, for those that only Hadoop's client can reach. */
export function planPin({ spec }: Inputs, environment: StageEnvironment): TaskPlan | undefined {
  const datasets = spec.datasets.flatMap((dataset) => {
    const { name, source } = dataset;
    const external = externalOf(dataset);
    if (!external) return [];
    const { uri, format, where, version } = external;
    return { name, uri: asUri(uri, ''), format, where, version, revision: source.revision };
  });
  const listings = `${HDFS_ROOT}/listings`;
  return unlessEmpty(datasets, { stage: 'pin', conf: environment.clientConf, listings, datasets });
}

export function withPins(probe: ProbeResult, { markers, identities }: PinResult): ProbeResult {
  return {
    ...probe,
    markers: { ...probe.markers, ...markers },
    identities: { ...probe.identities, ...identities },
  };
}

function tablesOf({ tables }: Outputs): TablePlan[] {
  return tables.map(({ output }) => ({ name: output.name, folder: output.path }));
}

export const PLANNERS: Record<WorkStage, (planning: Planning) => TaskPlan | undefined> = {
  generate({ outputs, markers, environment }) {
    const datasets = outputs.datasets.flatMap(({ dataset: { name, source, text }, staged }) =>
      source.generate && staged && !markers[staged.path]
        ? [{ name, ...source.generate, text: text !== undefined, output: staged.path }]
        : [],
    );
    return unlessEmpty(datasets, {
      stage: 'generate',
      code: environment.codeFolder,
      conf: environment.clientConf,
      datasets,
    });
  },

  fetch({ outputs, markers }) {
    const datasets = outputs.datasets.flatMap((todo) => {
      const { dataset, identity, fetched, raw } = todo;
      if (!fetched || markers[fetched.path] || markers[raw.path]) return [];
      const key = dataset.decrypt?.secretRef;
      return { name: dataset.name, files: originOf(todo), identity, key, output: fetched.path };
    });
    return unlessEmpty(datasets, { stage: 'fetch', datasets });
  },

  ingest({ inputs, outputs, markers, environment }) {
    const datasets = outputs.datasets
      .filter(({ raw }) => !markers[raw.path])
      .map((todo) => ({
        name: todo.dataset.name,
        files: ingestedFiles(todo),
        identity: todo.fetched ? undefined : todo.identity,
        read: readSpecOf(todo.dataset),
        output: todo.raw.path,
      }));
    if (ingestEngine(inputs.spec) === 'nifi' && environment.nifi)
      return unlessEmpty(datasets, { stage: 'ingest', nifi: environment.nifi, datasets });
    return unlessEmpty(datasets, {
      stage: 'ingest',
      spark: environment.spark('ingest'),
      datasets: datasets.map(({ files: { folder }, ...rest }) => ({ ...rest, folder })),
    });
  },

  preprocess({ inputs, outputs, markers, environment }) {
    const datasets = outputs.datasets
      .filter(({ clean }) => !markers[clean.path])
      .map(({ dataset, raw, clean }) => ({
        name: dataset.name,
        input: raw.path,
        columns: columnsOf(dataset),
        nullValues: dataset.csv.nullValues,
        clean: dataset.clean,
        formats: inputs.spec.formats,
        layouts: layoutsOf(inputs, dataset),
        output: clean.path,
      }));
    return unlessEmpty(datasets, {
      stage: 'preprocess',
      spark: environment.spark('preprocess'),
      datasets,
    });
  },

  query({ outputs, markers, environment }) {
    const queries = outputs.queries
      .filter(({ results }) => !markers[results.path])
      .map(({ execution, results }) => ({
        ...execution,
        code: environment.codeFolder,
        name: results.name,
        output: results.path,
      }));
    return unlessEmpty(queries, {
      stage: 'query',
      spark: environment.spark('query'),
      tables: tablesOf(outputs),
      queries,
    });
  },

  export({ outputs, probe, markers, environment }) {
    if (!environment.redis || probe.exported?.fingerprint === outputs.exported) return undefined;
    const results = outputs.queries.flatMap(({ execution, results: { path } }) =>
      execution.results
        .filter(({ name }) => !parquetOnlyResults(markers[path]).includes(name))
        .map(({ name }) => ({ name, file: typedResultFile(path, name) })),
    );
    return { stage: 'export', redis: environment.redis, fingerprint: outputs.exported, results };
  },

  sweep({ outputs, probe, markers, pinned }) {
    const keep = new Set([...allOutputs(outputs).map(({ path }) => path), ...pinned]);
    const remove = [...Object.keys(markers), ...probe.others].filter((folder) => !keep.has(folder));
    return unlessEmpty(remove, { stage: 'sweep', remove });
  },
};

export function parquetOnlyResults(marker: Marker | undefined): string[] {
  if (marker?.kind !== 'results') return [];
  return marker.results.filter(({ parquetOnly }) => parquetOnly).map(({ name }) => name);
}

function unlessEmpty(todo: unknown[], plan: TaskPlan): TaskPlan | undefined {
  return todo.length > 0 ? plan : undefined;
}

function originOf({ dataset, staged }: DatasetOutputs): SourceFiles | RemoteSource {
  const files = staged ? ({ in: 'hdfs', folder: staged.path } as const) : outsideSource(dataset);
  if (!files) throw new Error(`dataset ${dataset.name} has no source, which checkPipeline refuses`);
  return files;
}

function ingestedFiles(todo: DatasetOutputs): SourceFiles {
  // A remote source is always fetched.
  return todo.fetched ? { in: 'hdfs', folder: todo.fetched.path } : (originOf(todo) as SourceFiles);
}
