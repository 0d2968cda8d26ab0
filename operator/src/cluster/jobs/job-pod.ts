import type { V1Affinity, V1EnvVar } from '@kubernetes/client-node';
import { overheadMi } from '../../api/overhead.ts';
import { pathOfKey } from '../../api/code.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { toMebibytes } from '../../util/units.ts';
import { codePod, withPythonPath } from '../stack/code-pod.ts';
import type { StackContext } from '../stack/context.ts';
import { STAGE_COMMAND } from '../stack/gateway.ts';
import { configMapFolder, envOf, type Mount, type PodShape } from '../stack/pod.ts';
import { RUNNER_FOLDER, withRunnerFiles } from '../stack/runner-files.ts';
import { CHECKER_HEAP_MI, PLAN_FOLDER } from '../stack/spark-application.ts';
import { selectorOf } from '../stack/workloads.ts';
import { codeFolder } from './code-snapshot.ts';

export const PLAN_FILE = 'plan.json';
const PLAN_PATH = `${PLAN_FOLDER}/${PLAN_FILE}`;

/** Python's own objects, and the rows that a query collects, live outside the driver's heap. */
const DRIVER_PYTHON_MI = 512;
const CHECKER_OFF_HEAP_MI = 512;

export interface SourceAccess {
  mounts: Mount[];
  env?: V1EnvVar[];
}

/** The pod of a stage that is written in TypeScript. */
export function stagePod(
  context: StackContext,
  component: string,
  { mounts, env }: SourceAccess,
): PodShape {
  const usesClaim = mounts.some(({ volume }) => volume.persistentVolumeClaim);
  return {
    component,
    mounts,
    spec: usesClaim ? { affinity: besideNifi(context, component === 'ingest') } : {},
    main: {
      image: context.settings.images.operator,
      command: [...STAGE_COMMAND, PLAN_PATH],
      env,
      cpu: '100m',
      memoryMi: 512,
    },
  };
}

/** A claim may be attachable to one node only, and NiFi has it too. */
function besideNifi(context: StackContext, isRunning: boolean): V1Affinity {
  const term = {
    topologyKey: 'kubernetes.io/hostname',
    labelSelector: { matchLabels: selectorOf(context.stem, 'nifi') },
  };
  return {
    podAffinity: isRunning
      ? { requiredDuringSchedulingIgnoredDuringExecution: [term] }
      : {
          preferredDuringSchedulingIgnoredDuringExecution: [{ weight: 100, podAffinityTerm: term }],
        },
  };
}

/** The pod of a Spark driver. The runner is copied in, so that any Spark image will do. */
export function driverPod(
  context: StackContext,
  component: string,
  codeSnapshots: ConfigMap[],
): PodShape {
  const { driver } = context.stack.spark;
  const distinct = new Map(codeSnapshots.map((code) => [code.metadata.name, code]));
  const shape = {
    component,
    mounts: [...distinct.values()].map(codeMount),
    main: {
      command: withPythonPath(RUNNER_FOLDER, ['python3', '-m', 'stagewatch_runner', PLAN_PATH]),
      env: envOf({ PYTHONUNBUFFERED: '1' }),
      cpu: '1',
      memoryMi: toMebibytes(driver.memory) + overheadMi(driver) + DRIVER_PYTHON_MI,
    },
  };
  return codePod(context, withRunnerFiles(context, shape));
}

/** It holds two drivers: the job's own, and that of the runner, which checks the outputs. */
export function submitterPod(
  context: StackContext,
  component: string,
  codeSnapshots: ConfigMap[],
): PodShape {
  const pod = driverPod(context, component, codeSnapshots);
  const checkerMi = CHECKER_HEAP_MI + CHECKER_OFF_HEAP_MI;
  return { ...pod, main: { ...pod.main, memoryMi: pod.main.memoryMi + checkerMi } };
}

/** Packages get their folders back. */
function codeMount({ metadata: { name }, data = {} }: ConfigMap, index: number): Mount {
  const items = Object.keys(data).map((key) => ({ key, path: pathOfKey(key) }));
  const isFlat = items.every(({ key, path }) => key === path);
  return configMapFolder(`code-${index}`, name, codeFolder(name), isFlat ? undefined : items);
}
