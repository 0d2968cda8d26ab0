import { isUpToDate } from '../../kube/apply.ts';
import type { KubeObject } from '../../kube/objects.ts';
import { isWorkload, type Obstacle, obstacleAt, workloadObstacle } from '../../kube/readiness.ts';
import { type Action, applyChanged, findSame, removeAll } from './actions.ts';
import type { Children } from './caches.ts';

/** Makes an owner's servers exactly the desired ones. */
export function convergeServers(desired: KubeObject[], { servers }: Children): Action[] {
  return [
    ...removeAll(servers.filter((object) => !findSame(desired, object))),
    ...applyChanged(desired, servers),
  ];
}

/** Why the desired workloads do not all serve yet. One in trouble comes before one that is merely starting. */
export function serverObstacle(desired: KubeObject[], children: Children): Obstacle | undefined {
  const obstacles = desired.filter(isWorkload).flatMap((wanted) => {
    const live = findSame(children.workloads, wanted);
    if (live && isUpToDate(wanted, live)) return workloadObstacle(live, children) ?? [];
    return obstacleAt(wanted, 'Starting', 'is being applied');
  });
  return obstacles.find(({ reason }) => reason !== 'Starting') ?? obstacles[0];
}
