import { stringify } from 'csv-stringify/sync';
import type { CellStatus, Comparison } from '../api/measurements.ts';
import { BASELINE_AXIS, OVERALL_AXIS } from '../experiment/analysis/pairs.ts';
import { answerText } from './answer.ts';
import { allAxes } from './labels.ts';
import { rankingsOf } from './ranking.ts';
import type { RunRecord, Sample } from './record.ts';
import { inert } from './spreadsheet.ts';

interface Trial {
  cell: CellStatus;
  fork: Sample;
  index: number;
  seconds: number;
}

type Field = [name: string, value: (trial: Trial) => string | number | undefined];

/** What only some runs have. These follow the fixed columns, which so keep their places. */
function extraFields({ comparisons = [], ignoredColumns = [], environment }: RunRecord): Field[] {
  const overall = new Map(
    comparisons.filter(({ axis }) => axis === OVERALL_AXIS).map((each) => [each.cell, each]),
  );
  const fields: Field[] = [];
  if (overall.size > 0) {
    for (const name of ['ratio', 'low', 'high', 'verdict'] as const)
      fields.push([`overall_${name}`, ({ cell }) => overall.get(cell.id)?.[name]]);
  }
  if (ignoredColumns.length > 0) fields.push(['ignored_columns', () => ignoredColumns.join(';')]);
  for (const [key, bySetup] of Object.entries(environment?.settings ?? {}))
    fields.push([`setting.${key}`, ({ fork }) => bySetup[fork.setup]]);
  return fields;
}

/** What the run came to. Columns are only ever added at the end. */
function answerFields(record: RunRecord): Field[] {
  const { comparisons = [], stopped, gate } = record;
  const byCell = (all: Comparison[]) => new Map(all.map((each) => [each.cell, each]));
  const ranked = byCell(
    rankingsOf(record).flatMap(({ ranks }) => ranks.flatMap(({ comparison }) => comparison ?? [])),
  );
  const baseline = byCell(comparisons.filter(({ axis }) => axis === BASELINE_AXIS));
  const answerIn =
    (all: Map<string, Comparison>) =>
    ({ cell }: Trial) => {
      const comparison = all.get(cell.id);
      return comparison && answerText(comparison);
    };
  return [
    ['reference_cell', ({ cell }) => ranked.get(cell.id)?.referenceCell],
    ['ratio', ({ cell }) => ranked.get(cell.id)?.ratio],
    ['ratio_low', ({ cell }) => ranked.get(cell.id)?.low],
    ['ratio_high', ({ cell }) => ranked.get(cell.id)?.high],
    ['answer', answerIn(ranked)],
    ['seconds_needed', ({ cell }) => ranked.get(cell.id)?.secondsNeeded],
    ['baseline_answer', answerIn(baseline)],
    ['stopped', () => stopped],
    ['gate', () => gate?.outcome],
    ['cell_core_seconds', ({ cell }) => cell.coreSeconds],
    ['cell_gib_seconds', ({ cell }) => cell.gibSeconds],
    ['cell_cost', ({ cell }) => cell.cost],
  ];
}

/** One row per trial, with a column per axis: the long form that pandas and R like. */
export function renderCsv(record: RunRecord): string {
  const { cells = [], samples = [] } = record;
  const fields: Field[] = [
    ['cell', ({ cell }) => cell.id],
    ['query', ({ cell }) => cell.query],
    ...allAxes(cells).map((name): Field => [name, ({ cell }) => cell.axes[name]]),
    ['outcome', ({ cell }) => cell.outcome],
    ['fork_setup', ({ fork }) => fork.setup],
    ['fork_round', ({ fork }) => fork.round],
    ['trial', ({ index }) => index + 1],
    ['kind', ({ fork, index }) => (index < fork.warmups.length ? 'warmup' : 'timed')],
    ['seconds', ({ seconds }) => seconds],
    ['records_read', ({ fork, index }) => fork.recordsRead?.[index]],
    ...extraFields(record),
    ...answerFields(record),
  ];
  const byCell = Map.groupBy(samples, ({ cell }) => cell);
  const trials = cells.flatMap((cell) =>
    (byCell.get(cell.id) ?? []).flatMap((fork) =>
      [...fork.warmups, ...fork.trials].map((seconds, index) => ({ cell, fork, index, seconds })),
    ),
  );
  const rows = trials.map((trial) => fields.map(([, value]) => value(trial)));
  const header = fields.map(([name]) => name);
  return stringify([header, ...rows], { cast: { string: inert }, quoted_match: /\r/ });
}
