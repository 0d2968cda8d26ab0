/** What the runner is told to do in a fork that is one execution of a study's job. */
import { isInPlace, PLAIN_LAYOUT } from '../../api/dataset.ts';
import type { Submission, SubmitPlan } from '../../api/fork-plan.ts';
import type { Instructions } from '../../api/instructions.ts';
import { asUri, outputFolder } from '../../api/layout.ts';
import type { SparkApplication } from '../../api/plan.ts';
import type { Snapshot } from '../../api/run-storage.ts';
import { PLACEHOLDER, type Submit, type Write } from '../../api/submit.ts';
import { COMET_PLUGIN } from '../../dataflow/accelerator.ts';
import type { RecordedFork } from '../forks.ts';
import type { Cell, Design } from './cell.ts';
import { checksOf, type Folders, trialTimeoutSeconds } from './fork-orders.ts';
import type { Slot } from './order.ts';

/** What differs between a cluster and one machine. */
export interface JobEnvironment {
  /** The setup, as an application of ours would run on it. */
  application: SparkApplication;
  /** The one that compares the outputs. It must take nothing from the job. */
  checker: SparkApplication;
  folders: Folders;
  fileSystem: string;
  guard: string;
  /** The run's start, the same for each of its forks. */
  clonedAt: number;
}

type JobDesign = Design & { snapshot: Snapshot };

const SHAPE = /^spark\.(master|cores\.max|executor\.(instances|cores|memory))$/;
const COMET = /^spark\.(plugins|shuffle\.manager|memory\.offHeap\.\w+)$/;

/** Undefined unless the slot's cell is a job. */
export function jobOrders(
  design: JobDesign,
  { cells: [cell] }: Slot,
  finished: RecordedFork[],
  { application, checker, folders, fileSystem, guard, clonedAt }: JobEnvironment,
): Instructions<SubmitPlan> | undefined {
  if (!cell || !('submit' in cell.form)) return undefined;
  const { spec, snapshot } = design;
  const { submit } = cell.form;
  const args = submit.args?.map((arg) =>
    arg.replace(PLACEHOLDER, (_, kind: string, name: string) =>
      kind === 'params'
        ? (cell.params[name] ?? '')
        : tableUri(snapshot, cell.tables?.[name] ?? name, cell, fileSystem),
    ),
  );
  return {
    stage: 'submit',
    spark: checker,
    cell: { id: cell.id, ...checksOf(design, cell, finished, folders.run) },
    job: submissionOf({ ...submit, args }, application.conf),
    study: {
      conf: application.conf,
      code: folders.code[cell.code] ?? '',
      upload: submit.upload && outputFolder('uploads', submit.upload),
    },
    varied: { ...settingsToKeep(design, application), ...cell.conf },
    ...outputsOf(cell.query.writes),
    clonedAt,
    guard,
    trialTimeoutSeconds: trialTimeoutSeconds(spec),
    onCellFailure: spec.onCellFailure,
    verify: spec.verify,
  };
}

export function outputsOf(writes: Write[] = []): Pick<SubmitPlan, 'writes' | 'ignored'> {
  const uris = (some: Write[]) => [
    ...new Set(some.map(({ uri }) => uri.replace(/(?<=[^/:])\/+$/, ''))),
  ];
  return { writes: uris(writes), ignored: uris(writes.filter(({ ignore }) => ignore)) };
}

/** Those that make the setup what it is. A job that overrides one would run on another. */
function settingsToKeep(
  { experiment }: Design,
  { conf }: SparkApplication,
): Record<string, string> {
  const differs = (key: string) =>
    new Set(experiment.setups.map(({ spark }) => spark.conf?.[key])).size > 1;
  const isComet = (key: string) => COMET.test(key) && conf['spark.plugins']?.includes(COMET_PLUGIN);
  return Object.fromEntries(
    Object.entries(conf).filter(([key]) => SHAPE.test(key) || differs(key) || isComet(key)),
  );
}

function tableUri(
  { pipeline, tables }: Snapshot,
  name: string,
  { format, layout }: Cell,
  fileSystem: string,
): string {
  const dataset = pipeline.datasets.find((each) => each.name === name);
  if (dataset && isInPlace(dataset)) {
    const { table, external } = dataset.source;
    return table?.name ?? asUri(external?.uri ?? '', fileSystem);
  }
  const { folder = '' } = tables.find((each) => each.name === name) ?? {};
  const hasLayout = pipeline.layouts.some(
    (each) => each.name === layout && each.datasets.includes(name),
  );
  return `${fileSystem}${folder}/${format}/${hasLayout ? layout : PLAIN_LAYOUT}`;
}

function submissionOf(submit: Submit, stack: Record<string, string>): Submission {
  const { application, mainClass, args = [], env = {} } = submit;
  const conf = { ...submit.conf };
  const lists = {
    'spark.jars': submit.jars,
    'spark.jars.packages': submit.packages,
    'spark.submit.pyFiles': submit.pyFiles,
    'spark.files': submit.files,
    'spark.archives': submit.archives,
  };
  for (const [key, items = []] of Object.entries(lists)) {
    const all = [stack[key], conf[key], ...items].filter(Boolean);
    if (all.length > 0) conf[key] = all.join(',');
  }
  const isSql = application.endsWith('.sql');
  return {
    api: 'submit',
    command: [
      isSql ? 'spark-sql' : 'spark-submit',
      ...(mainClass ? ['--class', mainClass] : []),
      ...Object.entries(conf).flatMap((pair) => ['--conf', pair.join('=')]),
    ],
    application: [...(isSql ? ['-f'] : []), application, ...args],
    conf,
    env,
    unset: [],
    printsRows: isSql,
    mayUseYarn: false,
  };
}
