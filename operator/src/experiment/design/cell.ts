import type { RunSpec } from '../../api/benchmark-run.ts';
import type { Format } from '../../api/dataset.ts';
import type { Job } from '../../api/job.ts';
import type { Cache, Join } from '../../api/matrix.ts';
import type { Form } from '../../api/plan.ts';
import type { Query } from '../../api/query.ts';
import type { Snapshot } from '../../api/run-storage.ts';
import type { SparkSpec } from '../../api/stack.ts';

/** `conf` and `params` give one axis per key, named `conf.KEY` and `params.KEY`. */
export interface Axis {
  name: string;
  /** The first is the reference. */
  values: string[];
}

/** A Spark cluster to measure on. */
export interface Setup {
  name: string;
  spark: SparkSpec;
}

/** One query with one value of each axis. */
export interface Cell {
  id: string;
  query: Query;
  /** Only the axes that the matrix names. */
  axes: Record<string, string>;
  /** Shared by the cells that must give the same answer: those that differ in anything but params. */
  answerId: string;
  setup: string;
  /** The value of the `code` axis, or PIPELINE_CODE. */
  code: string;
  /** The code to run, or why there is none. */
  form: Form | { api: 'submit'; job: Job } | { notApplicable: string };
  /** The datasets that it reads in place of others. */
  tables?: Record<string, string>;
  format: Format;
  layout: string;
  cache: Cache;
  join: Join;
  conf: Record<string, string>;
  params: Record<string, string>;
}

/** No value of the axis can be empty. */
export const PIPELINE_CODE = '';

/** A matrix spelled out. */
export interface Experiment {
  axes: Axis[];
  setups: Setup[];
  cells: Cell[];
  /** Whether a fork runs every cell of one setup, or one cell alone. */
  forkPer: RunSpec['forkPer'];
}

/** All that a run's measuring follows from, besides the forks that have finished. */
export interface Design {
  spec: RunSpec;
  experiment: Experiment;
  snapshot: Pick<Snapshot, 'seed' | 'baseline'>;
}
