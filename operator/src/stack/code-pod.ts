/** What the pods that run the user's code get: its packages, its identity and its credentials. */
import { s3Credentials } from '../api/secrets.ts';
import { emptyFolder, literal, type PodShape } from './pod.ts';
import type { Site } from './site.ts';
import { secretEnv } from './sources.ts';
import { sparkPod } from './spark-pod.ts';

const PACKAGES_FOLDER = '/stagewatch/packages';
const PIP_MEMORY_MI = 512;

/** A package that depends on PySpark must not bring a second one, which would hide the image's. */
const PIP_INSTALL = `
"$0" -m pip install --no-cache-dir --disable-pip-version-check --no-input --quiet --target "$@" &&
  rm -rf "$1/pyspark" "$1/py4j"`;

export function pipInstall(
  python: string,
  folder: string,
  requirements: string[],
): [string, ...string[]] {
  return ['sh', '-c', PIP_INSTALL, python, folder, '--', ...requirements];
}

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
export function codePod<Shape extends PodShape>(site: Site, shape: Shape): Shape {
  const { pip = [], serviceAccountName } = site.stack.spark;
  const credentials = secretEnv(site.externals.flatMap(s3Credentials));
  const pod = sparkPod(site, {
    ...shape,
    spec: { ...shape.spec, ...(serviceAccountName && { serviceAccountName }) },
    main: { ...shape.main, env: [...(shape.main.env ?? []), ...credentials] },
  });
  if (pip.length === 0) return pod;
  const { main: install } = sparkPod(site, {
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
