import type { KubeObject } from '../kube/objects.ts';
import { envOf } from './pod.ts';
import { addressesOf, type Site } from './site.ts';
import { deployment } from './workloads.ts';

export const GATEWAY = 'gateway';

/** Runs `stages/main.ts` in the operator's image. */
export const STAGE_COMMAND = ['node', '/opt/stagewatch/stage.mjs'];

/** An idle pod, through which the CLI uploads files and fetches results by `exec`. */
export function gatewayObjects(site: Site): KubeObject[] {
  return [
    deployment(site, {
      component: GATEWAY,
      // As process 1, sleep ignores SIGTERM.
      spec: { terminationGracePeriodSeconds: 1 },
      main: {
        image: site.settings.images.operator,
        command: ['sleep', 'infinity'],
        env: envOf({ STAGEWATCH_WEBHDFS: addressesOf(site).webHdfs }),
        cpu: '10m',
        memoryMi: 256,
      },
    }),
  ];
}
