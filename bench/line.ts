/** What the benchmark prints: a figure, its spread over the rounds, and whether it meets its target. */
import { logsOf, mean } from '../operator/src/experiment/stats/descriptive.ts';

export interface Target {
  atLeast?: number;
  atMost?: number;
  /** For the few figures that are not ratios. */
  unit?: string;
}

export interface Line {
  name: string;
  ratio: number;
  /** The lowest and the highest round. */
  low: number;
  high: number;
  /** Both are null for a figure that only explains another. */
  target: string | null;
  met: boolean | null;
}

export function geometricMean(values: number[]): number {
  return Math.exp(mean(logsOf(values)));
}

/** The geometric mean of `over[i] / under[i]`, whose two sides were measured in the same round. */
export function ratioLine(name: string, over: number[], under: number[], target?: Target): Line {
  if (over.length !== under.length) throw new RangeError(`${name}: the sides differ in rounds`);
  const ratios = over.map((value, round) => value / (under[round] ?? NaN));
  return line(name, geometricMean(ratios), ratios, target);
}

/** One part of a timeline, which explains a ratio. */
export function secondsLine<Round>(
  name: string,
  rounds: Round[],
  secondsOf: (round: Round) => number,
): Line {
  const seconds = rounds.map(secondsOf);
  return line(`${name}, in s`, mean(seconds), seconds);
}

/** For a limit that every round has to keep, such as one on memory. */
export function worstLine(name: string, values: number[], target?: Target): Line {
  return line(name, Math.max(...values), values, target);
}

function line(name: string, ratio: number, rounds: number[], target?: Target): Line {
  if (rounds.length === 0 || !rounds.every(Number.isFinite)) {
    throw new RangeError(`${name}: cannot sum up [${rounds.join(', ')}]`);
  }
  const { atLeast = -Infinity, atMost = Infinity } = target ?? {};
  return {
    name,
    ratio,
    low: Math.min(...rounds),
    high: Math.max(...rounds),
    target: target ? describe(target) : null,
    met: target ? ratio >= atLeast && ratio <= atMost : null,
  };
}

function describe({ atLeast, atMost, unit }: Target): string {
  const suffix = unit ? ` ${unit}` : '';
  if (atLeast === undefined) return `at most ${String(atMost)}${suffix}`;
  if (atMost === undefined) return `at least ${atLeast}${suffix}`;
  return `${atLeast} to ${atMost}${suffix}`;
}
