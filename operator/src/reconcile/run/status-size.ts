/** Keeps a run's status under 512 KiB, a third of what etcd stores, whatever its matrix. */
import type { BenchmarkRun, RunStatus } from '../../api/benchmark-run.ts';
import type { CellStatus, Comparison } from '../../api/measurements.ts';
import { STATUS_ABRIDGED, WHOLE_STATUS_KEY, wholeStatusName } from '../../api/run-storage.ts';
import { childOf } from '../../cluster/stack/names.ts';
import { abridgedText } from '../../experiment/analysis/abridge.ts';
import type { ConfigMap } from '../../kube/config-maps.ts';
import { hasWinner } from '../../report/answer.ts';
import { bytesOf, pack } from '../../util/json.ts';

/** Leaves room for the warning. */
const BUDGET_BYTES = 500 * 1024;

type Cut = (status: RunStatus) => RunStatus;

function inCells(change: (cell: CellStatus) => CellStatus): Cut {
  return ({ cells }) => ({ cells: cells?.map(change) });
}

function keeping(isKept: (comparison: Comparison) => boolean): Cut {
  return ({ comparisons }) => ({ comparisons: comparisons?.filter(isKept) });
}

/** What to leave out, the least missed first. */
const CUTS: Record<string, Cut> = {
  plans: inCells(({ joins, exchanges, scans, native, fallbacks, layoutChanges, ...cell }) => cell),
  'task metrics': inCells(({ metrics, actions, usedCoreSeconds, usedGibSeconds, ...cell }) => cell),
  reasons: ({ comparisons }) => ({
    comparisons: comparisons?.map(({ reasons, stage, ...comparison }) => comparison),
  }),
  'comparisons of cost': () => ({ costComparisons: undefined }),
  'details of the data': ({ environment }) => ({
    datasets: undefined,
    environment: environment && { ...environment, datasets: undefined },
  }),
  'long messages': ({ warnings, gate, cells, mismatches }) => ({
    mismatches: mismatches?.slice(0, 20),
    cells: cells?.map(({ reason, ...cell }) => cell),
    warnings: warnings?.map(({ reason, message }) => ({
      reason,
      message: abridgedText(message, 300),
    })),
    gate: gate && {
      ...gate,
      violations: gate.violations.slice(0, 5),
      undecided: gate.undecided?.slice(0, 5),
    },
  }),
  'inconclusive comparisons': keeping(hasWinner),
  'the other comparisons': keeping(() => false),
  forks: () => ({ forks: undefined }),
  answers: () => ({ answers: undefined }),
  'all of a cell but its time': inCells(
    ({ id, query, axes, outcome, seconds, low, high, rows, unchecked }) => ({
      id,
      query,
      axes,
      outcome,
      seconds,
      low,
      high,
      // Without these, a report would take an unchecked cell for one that can win.
      rows,
      unchecked,
    }),
  ),
};

/** The status itself, if it fits. `whole` says where the rest can be found. */
export function fitted(status: RunStatus, whole: string): RunStatus {
  let fitting = status;
  const leftOut = [];
  for (const [name, cut] of Object.entries(CUTS)) {
    if (bytesOf(fitting) <= BUDGET_BYTES) break;
    fitting = { ...fitting, ...cut(fitting) };
    leftOut.push(name);
  }
  if (leftOut.length === 0) return status;
  const message = `To stay under 512 KiB, status leaves out: ${leftOut.join(', ')}. Once the run has ended, ConfigMap/${whole} holds it all.`;
  const others = fitting.warnings?.filter(({ reason }) => reason !== STATUS_ABRIDGED) ?? [];
  return { ...fitting, warnings: [...others, { reason: STATUS_ABRIDGED, message }] };
}

export function wholeStatusConfigMap(run: BenchmarkRun, status: RunStatus): ConfigMap {
  const configMap = childOf(run, 'ConfigMap', wholeStatusName(run), 'status');
  return { ...configMap, binaryData: { [WHOLE_STATUS_KEY]: pack(status) } };
}
