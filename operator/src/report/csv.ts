import { stringify } from 'csv-stringify/sync';
import type { CellStatus } from '../api/measurements.ts';
import { OVERALL_AXIS } from '../experiment/analysis/pairs.ts';
import { allAxes } from './labels.ts';
import type { RunRecord, Sample } from './record.ts';
import { inert } from './spreadsheet.ts';

interface Trial {
  cell: CellStatus;
  fork: Sample;
  index: number;
  seconds: number;
}

type Field = [name: string, value: (trial: Trial) => string | number | undefined];

/** What only some runs have. These come last, so that the others keep their places. */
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
