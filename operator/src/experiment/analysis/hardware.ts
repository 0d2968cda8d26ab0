import type { Environment } from '../../api/benchmark-run.ts';
import type { Warning } from '../../api/status.ts';

const GIBIBYTES_IN: Record<string, number> = { '': 2 ** -30, Ki: 2 ** -20, Mi: 2 ** -10, Gi: 1 };

/** Allocatable memory differs by a few pages between machines of one kind. */
function roughly(memory: string): string {
  const [, amount, unit = ''] = /^(\d+)([KMG]i)?$/.exec(memory) ?? [];
  const factor = GIBIBYTES_IN[unit];
  return amount && factor ? `${Math.round(Number(amount) * factor)}Gi` : memory;
}

/** The kinds of node, without their names, which change whenever a CI cluster is made anew. */
export function hardwareOf(environment: Environment | undefined): string {
  const kinds = (environment?.nodes ?? []).map(
    ({ machine, cores, memory }) => `${machine} with ${cores} cores and ${roughly(memory)}`,
  );
  return [...new Set(kinds)].sort().join(', ') || 'unknown nodes';
}

export function otherHardware(current?: Environment, baseline?: Environment): Warning[] {
  const [now, before] = [hardwareOf(current), hardwareOf(baseline)];
  if (now === before) return [];
  const message =
    `The baseline ran on ${before}, and this run on ${now}, so a difference may be the ` +
    "hardware's. Measure both versions in one run, with `bench --against` or a `code` axis.";
  return [{ reason: 'OtherHardware', message }];
}
