/** Launches a study's job on the Spark of its setup, on a cluster or on this machine. */
import { isInPlace, PLAIN_LAYOUT } from '../../api/dataset.ts';
import { type Conf, confIn, confOptions, LIST_SETTINGS } from '../../api/job.ts';
import { asUri, outputFolder } from '../../api/layout.ts';
import type { SparkApplication } from '../../api/plan.ts';
import { PLACEHOLDER } from '../../api/submit.ts';
import { runnerValue, withRunnerValues } from '../../api/submit-plan.ts';
import { COMET_PLUGIN } from '../../dataflow/accelerator.ts';
import { mapValues } from '../../util/records.ts';
import type { Cell, Experiment } from '../design/cell.ts';
import type { Snapshot } from '../../api/run-storage.ts';
import type { Launcher } from './launcher.ts';

export interface Stack {
  /** The setup, as an application of ours would run on it. */
  application: SparkApplication;
  /** The URI of the storage. */
  fileSystem: string;
  /** The folder of each version of the code, on the driver. */
  codeFolders: Record<string, string>;
  /** The guard's jar, which the executors have where their driver has it. */
  guard: string;
}

const SHAPE = /^spark\.(master|cores\.max|executor\.(instances|cores|memory))$/;
const COMET = /^spark\.(plugins|shuffle\.manager|memory\.offHeap\.\w+)$/;

export function stackLauncher(
  { experiment, snapshot }: { experiment: Experiment; snapshot: Snapshot },
  { application: { conf }, fileSystem, codeFolders, guard }: Stack,
): Launcher {
  const stackConf = mapValues(conf, withRunnerValues);
  return ({ program, options, application, env, upload }, cell) => {
    const fill = (_: string, kind: string, name: string) =>
      kind === 'params'
        ? (cell.params[name] ?? '')
        : tableUri(snapshot, cell.tables?.[name] ?? name, cell, fileSystem);
    return {
      program: `${runnerValue('SPARK_HOME')}/bin/${program}`,
      options: [
        ...confOptions(stackConf),
        ...options,
        ...confOptions(joinedLists(stackConf, confIn(options))),
      ],
      application: application.map((word) => word.replace(PLACEHOLDER, fill)),
      env,
      folder: {
        code: codeFolders[cell.code] ?? '',
        upload: upload && outputFolder('uploads', upload),
      },
      mayUseYarn: false,
      setupConf: setupConfOf(experiment, stackConf),
      guard: { driver: guard, executor: guard },
    };
  };
}

/** A job's jars and files come on top of the stack's, and do not replace them. */
function joinedLists(stack: Conf, own: Conf): Conf {
  const shared = Object.values(LIST_SETTINGS).filter((key) => stack[key] && own[key]);
  return Object.fromEntries(shared.map((key) => [key, [stack[key], own[key]].join(',')]));
}

function setupConfOf({ setups }: Experiment, conf: Conf): Conf {
  const differs = (key: string) => new Set(setups.map(({ spark }) => spark.conf?.[key])).size > 1;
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
