/** How often replayed runs are right, and how long they take. */
import type { Comparison } from '../../operator/src/api/measurements.ts';
import { mean, median } from '../../operator/src/experiment/stats/descriptive.ts';
import { replay, type Replayed, type Scenario } from './run.ts';
import { normal, type Traces } from './traces.ts';

export interface Rates {
  /** Of runs: a verdict on equal cells, or in the wrong direction. */
  falseWinners: number;
  /** Of intervals. */
  coverage: number;
  /** Of runs: the second cell is rightly called slower. */
  found: number;
  /** Of runs: every question was settled within the budget. */
  decided: number;
  gatePassed: number;
  gateFailed: number;
  /** Medians. */
  forks: number;
  seconds: number;
}

/** Ways in which real times are worse than the traces. */
export const HARDSHIPS = {
  'forks differ by 5%': { ofFork: (random) => Math.exp(0.05 * normal(random)) },
  'outlying forks': { ofFork: (random) => (random() < 0.05 ? 2 : 1) },
  'two-peaked forks': { ofFork: (random) => (random() < 0.5 ? 1.15 : 1) },
  'two-peaked trials': { ofTrial: (random) => (random() < 0.3 ? 2 : 1) },
} satisfies Record<string, Scenario>;

export function ratesOf(traces: Traces, scenario: Scenario, runs: number): Rates {
  const all = Array.from({ length: runs }, (_, run) => replay(traces, scenario, `run-${run}`));
  // The first question is the one about the most cells.
  const comparisonsOf = ({ status: { comparisons = [] } }: Replayed) =>
    comparisons.filter(({ axis }) => axis === comparisons[0]?.axis);
  const truth = (index: number) => (index === 0 ? (scenario.ratio ?? 1) : 1);
  const isFalse = ({ verdict }: Comparison, index: number) =>
    verdict === 'faster' || (verdict === 'slower' && truth(index) === 1);
  const covers = ({ low = NaN, high = NaN }: Comparison, index: number) =>
    low <= truth(index) && truth(index) <= high;
  const share = (holds: (run: Replayed) => boolean) => mean(all.map(holds).map(Number));
  return {
    falseWinners: share((run) => comparisonsOf(run).some(isFalse)),
    coverage: mean(all.flatMap((run) => comparisonsOf(run).map(covers)).map(Number)),
    found: share((run) => truth(0) > 1 && comparisonsOf(run)[0]?.verdict === 'slower'),
    decided: share(({ status }) => status.stopped === 'Decided'),
    gatePassed: share(({ status }) => status.gate?.outcome === 'passed'),
    gateFailed: share(({ status }) => status.gate?.outcome === 'failed'),
    forks: median(all.map(({ finished }) => finished.length)),
    seconds: median(all.map(({ seconds }) => seconds)),
  };
}
