/** Why a winner won, from what its rounds recorded. */
import type { Comparison, Reason } from '../../api/measurements.ts';
import type { StageProfile } from '../../api/profile.ts';
import { logsOf, mean, median } from '../stats/descriptive.ts';
import { CAUSES, type Side, timeIn } from './causes.ts';
import { rounded } from './figures.ts';
import { BASELINE_AXIS } from './pairs.ts';
import { type FinishedFork, type RoundSamples, samplesByCell } from './samples.ts';

const MOST_REASONS = 3;
/** Shares of the difference: the least that is worth naming, and what counts as all of it. */
const SHARES = { least: 0.15, whole: 0.7, ofStage: 0.5 };

const UNEXPLAINED: Reason = {
  kind: 'Unexplained',
  message: 'differs in no join, scan, shuffle or count of tasks that would explain it',
};

type Duel = [fast: Side, slow: Side];

export function explained(comparisons: Comparison[], forks: FinishedFork[]): Comparison[] {
  const samples = samplesByCell(forks);
  return comparisons.map((comparison) => {
    const { cell, referenceCell, axis, verdict } = comparison;
    if (axis === BASELINE_AXIS || (verdict !== 'faster' && verdict !== 'slower')) return comparison;
    const [fast, slow] = verdict === 'faster' ? [cell, referenceCell] : [referenceCell, cell];
    const duels = duelsOf(samples.get(fast) ?? [], samples.get(slow) ?? []);
    if (duels.length === 0) return comparison;
    const stage = stageOf(duels);
    return { ...comparison, reasons: reasonsOf(duels), ...(stage && { stage }) };
  });
}

function duelsOf(fast: RoundSamples[], slow: RoundSamples[]): Duel[] {
  return fast.flatMap((samples): Duel[] => {
    const [ours, theirs] = [samples, slow.find(({ round }) => round === samples.round)].map(sideOf);
    return ours && theirs && ours.seconds < theirs.seconds ? [[ours, theirs]] : [];
  });
}

/** The profile is of one trial, so its times are scaled to the fork's median. */
function sideOf(samples: RoundSamples | undefined): Side | undefined {
  const { profile, metrics, plan, trials = [] } = samples ?? {};
  if (!profile || !metrics) return undefined;
  const scale = median(trials) / profile.seconds;
  return {
    ...profile,
    seconds: profile.seconds * scale,
    stageSeconds: profile.stageSeconds * scale,
    stages: profile.stages.map((stage) => ({
      ...stage,
      seconds: stage.seconds * scale,
      lagSeconds: stage.lagSeconds * scale,
    })),
    metrics,
    plan,
  };
}

/** What most rounds agree on, with the figures of the middle one. */
function typical<T>(
  duels: Duel[],
  find: (...duel: Duel) => (T & { seconds: number }) | undefined,
): (T & { share: number }) | undefined {
  const found = duels.flatMap(([fast, slow]) => {
    const finding = find(fast, slow);
    return finding ? [{ ...finding, share: finding.seconds / (slow.seconds - fast.seconds) }] : [];
  });
  return found.toSorted((a, b) => b.share - a.share)[Math.floor(duels.length / 2)];
}

function reasonsOf(duels: Duel[]): Reason[] {
  const found = Object.entries(CAUSES).flatMap(([kind, cause]) => {
    const { message, share = 0 } = typical(duels, cause) ?? {};
    return message && share >= SHARES.least
      ? { kind, message, share: Math.min(share, SHARES.whole) }
      : [];
  });
  const largest = found.toSorted((a, b) => b.share - a.share).slice(0, MOST_REASONS);
  return largest.length > 0 ? largest.map(({ share, ...reason }) => reason) : [UNEXPLAINED];
}

function stageOf(duels: Duel[]): Comparison['stage'] {
  const gapIn = (name: string) => (fast: Side, slow: Side) => {
    const isNamed = (stage: StageProfile) => stage.name === name;
    const [faster, slower] = [timeIn(fast, isNamed), timeIn(slow, isNamed)];
    const parts = [faster / fast.seconds, slower / slow.seconds];
    return { name, parts, seconds: slower - faster };
  };
  const names = new Set(duels.flatMap(([, slow]) => slow.stages.map(({ name }) => name)));
  const [most] = [...names]
    .flatMap((name) => typical(duels, gapIn(name)) ?? [])
    .toSorted((a, b) => b.share - a.share);
  if (!most || most.share < SHARES.ofStage) return undefined;
  // As parts of the cells' own times, which one round may be far from.
  const [fasterSeconds = 0, seconds = 0] = most.parts.map((part, side) =>
    rounded(part * Math.exp(mean(logsOf(duels.map((duel) => duel[side]?.seconds ?? 0)))), 3),
  );
  return { name: most.name, seconds, fasterSeconds };
}
