/** What the pods that run the user's code get: its packages, its identity and its credentials. */
import { s3Credentials } from '../../api/secrets.ts';
import { pipInstall } from '../../dataflow/pip.ts';
import type { StackContext } from './context.ts';
import { emptyFolder, literal, type PodShape } from './pod.ts';
import { secretEnv } from './sources.ts';
import { sparkPod } from './spark-pod.ts';

const PACKAGES_FOLDER = '/stagewatch/packages';
const PIP_MEMORY_MI = 512;

/** Through a shell, since a variable of the pod's would replace the image's own PYTHONPATH. */
export function withPythonPath(folder: string, command: string[] = []): string[] {
  return [
    'sh',
    '-c',
    'export PYTHONPATH="$0${PYTHONPATH:+:$PYTHONPATH}"; exec "$@"',
    folder,
    ...command,
  ];
}

/** Completes the pod of a driver or an executor. */
export function codePod<Shape extends PodShape>(context: StackContext, shape: Shape): Shape {
  const { pip = [], serviceAccountName } = context.stack.spark;
  const credentials = secretEnv(context.externals.flatMap(s3Credentials));
  const pod = sparkPod(context, {
    ...shape,
    spec: { ...shape.spec, ...(serviceAccountName && { serviceAccountName }) },
    main: { ...shape.main, env: [...(shape.main.env ?? []), ...credentials] },
  });
  if (pip.length === 0) return pod;
  const { main: install } = sparkPod(context, {
    component: shape.component,
    main: {
      command: pipInstall('python3', PACKAGES_FOLDER, pip.map(literal)),
      cpu: '100m',
      memoryMi: PIP_MEMORY_MI,
    },
  });
  return {
    ...pod,
    init: { ...pod.init, pip: install },
    mounts: [...(pod.mounts ?? []), emptyFolder('packages', PACKAGES_FOLDER)],
    main: { ...pod.main, command: withPythonPath(PACKAGES_FOLDER, pod.main.command) },
  };
}
