import type { KubeObject } from '../../kube/objects.ts';
import { addressesOf, type StackContext } from './context.ts';
import { envOf } from './pod.ts';
import { deployment } from './workloads.ts';

export const GATEWAY = 'gateway';

/** Runs `stages/main.ts` in the operator's image. */
export const STAGE_COMMAND = ['node', '/opt/stagewatch/stage.mjs'];

/** An idle pod, through which the CLI uploads files and fetches results by `exec`. */
export function gatewayObjects(context: StackContext): KubeObject[] {
  return [
    deployment(context, {
      component: GATEWAY,
      // As process 1, sleep ignores SIGTERM.
      spec: { terminationGracePeriodSeconds: 1 },
      main: {
        image: context.settings.images.operator,
        command: ['sleep', 'infinity'],
        env: envOf({ STAGEWATCH_WEBHDFS: addressesOf(context).webHdfs }),
        cpu: '10m',
        memoryMi: 256,
      },
    }),
  ];
}
