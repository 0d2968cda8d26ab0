/** A StatefulSet mounts any claim of the right name, so those that exist are looked at first. */
import type { Step } from '../../cluster/controller/step.ts';
import type { StackContext } from '../../cluster/stack/context.ts';
import { STACK } from '../../cluster/stack/names.ts';
import { describe, type KubeObject } from '../../kube/objects.ts';
import { stemOf } from '../../util/names.ts';

const CLAIM_NAME = /^data-(.+)-(namenode|datanode|redis)-(\d+)$/;

export function isNamedFor(claim: KubeObject, { metadata }: KubeObject): boolean {
  return (
    claim.metadata.namespace === metadata.namespace &&
    CLAIM_NAME.exec(claim.metadata.name)?.[1] === stemOf(metadata.name)
  );
}

/** Why the stack must not start on these claims, which are named for it. */
export function claimHindrance(
  { stem, stack }: StackContext,
  claims: KubeObject[],
): Pick<Step<unknown>, 'wait' | 'failure'> | undefined {
  const staying = claims.filter(({ metadata }) => !metadata.deletionTimestamp);
  const foreign = staying.find(({ metadata }) => metadata.labels?.[STACK] !== stem);
  if (foreign) {
    const object = describe(foreign);
    const message = `${object} already exists and belongs to something else; if it is this Pipeline's, label it ${STACK}=${stem}`;
    return { wait: { object, reason: 'NameTaken', message } };
  }
  const before = Math.max(0, ...staying.map(datanodesImpliedBy));
  if (before <= stack.hdfs.datanodes) return undefined;
  const message = `an earlier Pipeline of this name left its blocks on ${before} datanodes; set stack.hdfs.datanodes to ${before} or more, or discard its data with: kubectl delete pvc -l ${STACK}=${stem}`;
  return { failure: { stage: 'stack', reason: 'FewerDatanodes', message } };
}

function datanodesImpliedBy({ metadata }: KubeObject): number {
  const [, , component, ordinal] = CLAIM_NAME.exec(metadata.name) ?? [];
  return component === 'datanode' ? Number(ordinal) + 1 : 0;
}
