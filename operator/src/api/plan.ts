/**
 * What a Job is told: one JSON file, written by the operator and read by `stages/` or the runner.
 * Folders are absolute paths in `storage`. A change that old readers would misread needs a new version.
 */
import type { Verify } from './benchmark-run.ts';
import type { Clean, Column, Format, Layout } from './dataset.ts';
import type { Cache, Join } from './matrix.ts';
import type { Query, Result } from './query.ts';
import type { B2Source, ExternalSource, HttpSource, SecretKey } from './source.ts';

export const PLAN_VERSION = 1;

export interface PlanBase {
  version: typeof PLAN_VERSION;
  /** Where progress, failure and result go; see report.ts. */
  report: { configMap: { namespace: string; name: string } } | { folder: string };
  storage: {
    /** Such as hdfs://host:8020 or file://. */
    fileSystem: string;
    /** Such as http://host:9870; empty in local mode. */
    webHdfs: string;
    /** This attempt's own folder. The Job empties it first and removes it last. */
    scratch: string;
  };
}

/** Files under a folder that is mounted in the pod, or all files of a folder in HDFS. */
export type SourceFiles =
  | { in: 'mount'; folder: string; pattern: string; identifyBy: 'metadata' | 'content' }
  | { in: 'hdfs'; folder: string };

export type RemoteSource = ({ in: 'http' } & HttpSource) | ({ in: 'b2' } & B2Source);

/** As ReadSpec in reader/core. */
export interface ReadSpec {
  columns: { name: string; from: string[]; required: boolean; position?: number }[];
  delimiter?: string;
  encoding?: string;
  header: boolean;
  text: boolean;
}

export interface RedisAddress {
  host: string;
  port: number;
}

export interface ProbePlan extends PlanBase {
  stage: 'probe';
  sources: { dataset: string; files: SourceFiles | RemoteSource }[];
  redis?: RedisAddress;
}

export interface FetchPlan extends PlanBase {
  stage: 'fetch';
  datasets: {
    name: string;
    files: SourceFiles | RemoteSource;
    /** What the probe saw; the stage fails if the files have changed since. */
    identity?: string;
    /** Of the files' encryption. */
    key?: SecretKey;
    output: string;
  }[];
}

export interface IngestPlan extends PlanBase {
  stage: 'ingest';
  /** Such as http://host:8080. */
  nifi: string;
  datasets: {
    name: string;
    files: SourceFiles;
    /** What the probe saw of mounted files; the stage fails if they have changed since. */
    identity?: string;
    read: ReadSpec;
    output: string;
  }[];
}

export interface ExportPlan extends PlanBase {
  stage: 'export';
  redis: RedisAddress;
  fingerprint: string;
  results: { name: string; file: string }[];
}

export interface SweepPlan extends PlanBase {
  stage: 'sweep';
  remove: string[];
}

export interface SparkApplication {
  name: string;
  /** Everything that the session needs, spark.master included. */
  conf: Record<string, string>;
  /** How many executors to wait for; 0 in local mode. */
  executors: number;
  startTimeoutSeconds: number;
  /** Where a standalone master lists its applications, as JSON. */
  masterPage?: string;
}

export interface PinPlan extends PlanBase {
  stage: 'pin';
  /** Settings for Hadoop's client and its jars; no executor is needed. */
  conf: Record<string, string>;
  /** Gets a folder for each dataset, named after all that its rows depend on. */
  listings: string;
  datasets: ({ name: string; revision?: string } & Pick<
    ExternalSource,
    'uri' | 'format' | 'where'
  >)[];
}

export interface GeneratePlan extends PlanBase {
  stage: 'generate';
  /** A folder of the user's files, on the driver's disk. */
  code: string;
  /** Hadoop client settings, as spark.hadoop.* keys; no executor is needed. */
  conf: Record<string, string>;
  datasets: {
    name: string;
    function: string;
    rows: number;
    seed: number;
    /** Whether the function yields plain lines. */
    text: boolean;
    output: string;
  }[];
}

export interface SparkIngestPlan extends PlanBase {
  stage: 'ingest';
  /** Its spark.jars has the reader. */
  spark: SparkApplication;
  /** A folder holds a dataset's files, or a listing of them. */
  datasets: { name: string; folder: string; read: ReadSpec; output: string }[];
}

export interface PreprocessPlan extends PlanBase {
  stage: 'preprocess';
  spark: SparkApplication;
  datasets: {
    name: string;
    /** The output of ingest. */
    input: string;
    columns: Column[];
    nullValues?: string[];
    clean: Clean;
    formats: Format[];
    /** Besides plain. */
    layouts: Omit<Layout, 'datasets'>[];
    /** Gets `<format>/<layout>/` and `rejected/`. */
    output: string;
  }[];
}

/** A clean dataset, which is read plain in a layout that it lacks; or the listing of a table. */
export interface TablePlan {
  name: string;
  folder: string;
}

export type Form =
  | { api: 'sql'; text: string; /** For error messages. */ file: string }
  | { api: 'dataframe' | 'rdd'; function: string };

/** One way of running one query. */
export interface Execution {
  /** A folder of the user's files. Modules of different folders never see each other. */
  code: string;
  form: Form;
  results: Result[];
  params: Record<string, string>;
  /** Run-time settings, undone afterwards. */
  conf: Record<string, string>;
  format: Format;
}

export interface QueryPlan extends PlanBase {
  stage: 'query';
  spark: SparkApplication;
  tables: TablePlan[];
  /** Each output gets `<result>.csv` and `<result>.jsonl`. */
  queries: (Execution & { name: string; sink: Query['sink']; output: string })[];
}

export interface CellPlan extends Execution {
  id: string;
  sink: Query['sink'];
  layout: string;
  cache: Cache;
  join: Join;
  hintDatasets: string[];
  /**
   * Present until the cell's answer has been checked. Cells with the same `reference` folder must
   * agree: they are checked by rising `order`, and the first to find the folder missing fills it.
   */
  check?: { reference: string; order: number };
}

export interface ForkPlan extends PlanBase {
  stage: 'fork';
  spark: SparkApplication;
  tables: TablePlan[];
  /** In the order to run them: shuffled, and grouped by format, layout and cache. */
  cells: CellPlan[];
  warmups: number;
  repetitions: number;
  /** 0 for no limit. */
  trialTimeoutSeconds: number;
  onCellFailure: 'fail' | 'continue';
  verify: Verify;
  /** Where each cell's full final plan is kept. */
  plansFolder: string;
}

export type NodePlan = ProbePlan | FetchPlan | IngestPlan | ExportPlan | SweepPlan;
export type RunnerPlan =
  PinPlan | GeneratePlan | SparkIngestPlan | PreprocessPlan | QueryPlan | ForkPlan;
export type Plan = NodePlan | RunnerPlan;
