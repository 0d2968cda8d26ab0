import type { CellStatus, Comparison } from '../../api/measurements.ts';
import type { Experiment } from '../design/cell.ts';
import { type Pair, pairsOnAxis, pairsOverall } from './pairs.ts';
import { judgeTogether } from './verdicts.ts';

/** A question is one query and one axis. Each is corrected on its own. */
export function judgeByQuestion(pairs: Pair[]): Comparison[] {
  const byQuery = Map.groupBy(pairs, ({ cell }) => cell.query);
  return [...byQuery.values()]
    .flatMap((ofQuery) => [...Map.groupBy(ofQuery, ({ axis }) => axis).values()])
    .flatMap(judgeTogether);
}

/** Each measured cell against its reference on each axis and overall, question by question. */
export function compare(experiment: Experiment, cells: CellStatus[]): Comparison[] {
  return judgeByQuestion([
    ...pairsOverall(experiment, cells),
    ...experiment.axes.flatMap((axis) => pairsOnAxis(experiment, cells, axis)),
  ]);
}
