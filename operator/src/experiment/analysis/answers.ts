import type { GateStatus } from '../../api/gate-status.ts';
import type { Answer, ResultDigest } from '../../api/measurements.ts';
import { JVM_HASH_PREFIX } from '../../api/fork-plan.ts';
import type { Warning } from '../../api/status.ts';
import { warnOfCells } from './cell-warning.ts';

/** A column that sums to zero leaves only rounding error, which no relative tolerance covers. */
const ABSOLUTE_TOLERANCE = 1e-9;

function isClose(a: number | undefined, b: number | undefined, relativeTolerance: number): boolean {
  if (a === undefined || b === undefined) return false;
  const scale = Math.max(Math.abs(a), Math.abs(b));
  return Math.abs(a - b) <= Math.max(relativeTolerance * scale, ABSOLUTE_TOLERANCE);
}

/** As digest.py ends the hash of a job's output. Releases before it read those files otherwise. */
const OUTPUT_HASH_SUFFIX = ':2';

function isOfOlderReader(current: ResultDigest[], earlier: ResultDigest[]): boolean {
  const isMarked = ({ hash }: ResultDigest) => hash.endsWith(OUTPUT_HASH_SUFFIX);
  return current.some(isMarked) && !earlier.some(isMarked);
}

function bareHash({ hash }: ResultDigest): string {
  return hash.endsWith(OUTPUT_HASH_SUFFIX) ? hash.slice(0, -OUTPUT_HASH_SUFFIX.length) : hash;
}

function areHashedAlike(a: ResultDigest, b: ResultDigest): boolean {
  return a.hash.startsWith(JVM_HASH_PREFIX) === b.hash.startsWith(JVM_HASH_PREFIX);
}

export function unmatchedHashes(current: Answer[], baseline: Answer[]): Warning[] {
  const unmatched = current.filter(({ id, results }) =>
    baseline
      .find((answer) => answer.id === id)
      ?.results.some((before) =>
        results.some((now) => now.name === before.name && !areHashedAlike(now, before)),
      ),
  );
  return warnOfCells(
    'OtherDigest',
    unmatched,
    () =>
      "A large answer was hashed in another way than the baseline's, so only its number of rows " +
      'and its sums were held against it. Measure the baseline again.',
  );
}

function changeIn(
  now: ResultDigest | undefined,
  before: ResultDigest | undefined,
  relativeTolerance: number,
): string | undefined {
  if (!now) return 'is gone';
  if (!before) return 'is new';
  if (now.rows !== before.rows) {
    return `has ${now.rows} rows where the baseline had ${before.rows}`;
  }
  if (areHashedAlike(now, before) && bareHash(now) !== bareHash(before))
    return 'has other values than in the baseline';
  const column = Object.keys({ ...before.sums, ...now.sums }).find(
    (name) => !isClose(now.sums[name], before.sums[name], relativeTolerance),
  );
  return column === undefined ? undefined : `has another sum of ${column} than in the baseline`;
}

/** One finding for each answer that both runs gave and that differs between them. */
export function changedAnswers(
  current: Answer[],
  baseline: Answer[],
  relativeTolerance: number,
): Record<'changed' | 'undecided', GateStatus['violations']> {
  const findings = current.flatMap(({ id, results }) => {
    const earlier = baseline.find((answer) => answer.id === id)?.results;
    if (!earlier) return [];
    const names = new Set([...results, ...earlier].map(({ name }) => name));
    const changes = [...names].flatMap((name) => {
      const named = (digest: ResultDigest) => digest.name === name;
      const change = changeIn(results.find(named), earlier.find(named), relativeTolerance);
      return change ? [`${name} ${change}`] : [];
    });
    if (changes.length === 0) return [];
    return [{ cell: id, what: changes.join('; '), isSure: !isOfOlderReader(results, earlier) }];
  });
  return {
    changed: findings
      .filter(({ isSure }) => isSure)
      .map(({ cell, what }) => ({ cell, message: `The answer changed: ${what}.` })),
    undecided: findings
      .filter(({ isSure }) => !isSure)
      .map(({ cell, what }) => ({
        cell,
        message: `Measure the baseline again. An older release read its outputs, which may be why ${what}.`,
      })),
  };
}
