import type { Environment } from '../../api/benchmark-run.ts';
import { toCores } from '../../util/units.ts';
import type { Node, ObservedRun } from './observe.ts';

const MAX_NODES = 100;

/** Those that a run's executors have been seen on so far. */
export function nodesOf({ run, newNodes }: ObservedRun): Environment['nodes'] {
  const known = run.status?.environment?.nodes ?? [];
  return [...known, ...newNodes.map(describeNode)].slice(0, MAX_NODES);
}

function describeNode({ metadata, status }: Node): Environment['nodes'][number] {
  const { cpu = '0', memory = '' } = status?.allocatable ?? {};
  const machine = [
    status?.nodeInfo?.architecture,
    metadata.labels?.['node.kubernetes.io/instance-type'],
  ]
    .filter(Boolean)
    .join(' ');
  return { name: metadata.name, cores: toCores(cpu), memory, machine };
}
