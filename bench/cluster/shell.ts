/** A pod like a Spark driver's, in which scripts are submitted by hand to a Pipeline's stack. */
import { globSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { V1Job, V1Pod } from '@kubernetes/client-node';
import type { z } from 'zod';
import type { QueryPlan } from '../../operator/src/api/plan.ts';
import { PLAN_FILE } from '../../operator/src/cluster/jobs/job-pod.ts';
import { COMPONENT, STACK } from '../../operator/src/cluster/stack/names.ts';
import type { ConfigMap } from '../../operator/src/kube/config-maps.ts';
import { checkout } from '../../operator/src/toolchain/paths.js';
import type { Namespace } from './namespace.ts';

const POD = 'by-hand';

const SHOW_CONFS = `
import json, sys
from stagewatch_runner.spark.session import with_variables
from stagewatch_runner.spark.shared_classes import with_shared_classes
stock = with_variables(json.loads(sys.argv[1]))
print(json.dumps({"stock": stock, "archived": with_shared_classes(stock)}))`;

/** `stock` is Spark as it is distributed. `archived` has the runner's class-data archive. */
export type Start = 'stock' | 'archived';

type Confs = Record<Start, Record<string, string>>;

export interface Shell {
  /** Of the Pipeline's query stage. */
  plan: QueryPlan;
  /** Runs a script of bench/baselines, which takes JSON and prints JSON. */
  submit: <T>(start: Start, script: string, order: object, output: z.ZodType<T>) => Promise<T>;
}

/** The Pipeline must just have run its query stage, whose pod and plan are the pattern. */
export async function openShell({ kubectl }: Namespace): Promise<Shell> {
  const get = async <T>(...what: string[]) =>
    JSON.parse(await kubectl(['get', ...what, '-o', 'json'])) as T;
  const [job] = (await get<{ items: V1Job[] }>('jobs', '-l', `${COMPONENT}=query`)).items;
  if (!job) throw new Error('The Pipeline has no query Job.');
  const { data = {} } = await get<ConfigMap>('configmap', `${job.metadata?.name ?? ''}-plan`);
  const plan = JSON.parse(data[PLAN_FILE] ?? '') as QueryPlan;
  await kubectl(['create', '-f', '-'], { stdin: JSON.stringify(idlePodLike(job)) });
  await kubectl(['wait', '--for=condition=Ready', `pod/${POD}`, '--timeout=2m']);

  const exec = (script: string, args: string[], stdin?: string) => {
    const command = `export PYTHONPATH=/stagewatch/runner; ${script}`;
    return kubectl(['exec', '-i', POD, '-c', 'main', '--', 'sh', '-c', command, 'sh', ...args], {
      stdin,
    });
  };
  for (const file of globSync(join(checkout, 'bench/baselines/*.py'))) {
    await exec('cat > "$1"', [basename(file)], readFileSync(file, 'utf8'));
  }
  // A fork has none of the stages' compiler settings.
  const conf = Object.entries(plan.spark.conf).filter(([key]) => !key.endsWith('JavaOptions'));
  const asJson = JSON.stringify(Object.fromEntries(conf));
  const confs = JSON.parse(await exec('python3 -c "$@"', [SHOW_CONFS, asJson])) as Confs;

  return {
    plan,
    async submit(start, script, order, output) {
      const flags = Object.entries(confs[start]).flatMap((pair) => ['--conf', pair.join('=')]);
      const printed = await exec(
        'SUBMITTED=$(date +%s.%N) exec "$SPARK_HOME/bin/spark-submit" "$@"',
        [
          ...['--conf', 'spark.log.level=WARN', ...flags],
          script,
          JSON.stringify({ plan, ...order }),
        ],
      );
      return output.parse(JSON.parse(printed.match(/^\{.*\}$/gm)?.at(-1) ?? printed));
    },
  };
}

/** Without the attempt's plan and identity, which go when the Pipeline is next asked to run. */
function idlePodLike(job: V1Job): V1Pod {
  const { metadata, spec } = job.spec?.template ?? {};
  if (!spec) throw new Error('The query Job has no pod.');
  const isKept = ({ name }: { name: string }) => name !== 'plan';
  const containers = [...(spec.initContainers ?? []), ...spec.containers];
  for (const container of containers)
    container.volumeMounts = container.volumeMounts?.filter(isKept);
  for (const container of spec.containers) container.command = ['sleep', 'infinity'];
  return {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: {
      name: POD,
      labels: { [STACK]: metadata?.labels?.[STACK] ?? '' },
      annotations: metadata?.annotations,
    },
    spec: {
      ...spec,
      volumes: spec.volumes?.filter(isKept),
      serviceAccount: undefined,
      serviceAccountName: undefined,
      automountServiceAccountToken: false,
      terminationGracePeriodSeconds: 0,
    },
  };
}
