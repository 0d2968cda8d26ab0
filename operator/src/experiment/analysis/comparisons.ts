import type { CellStatus } from '../../api/measurements.ts';
import type { Experiment } from '../design/cell.ts';
import { type Contrast, pairedContrasts } from './contrasts.ts';
import { pairsOnAxis, pairsOverall } from './pairs.ts';
import type { RoundSamples } from './samples.ts';
import { type Judgement, judgeTogether, type Scrutiny } from './verdicts.ts';

/** A question is one query and one axis. Each is corrected on its own. */
export function judgeByQuestion(contrasts: Contrast[], scrutiny: Scrutiny): Judgement[] {
  const byQuery = Map.groupBy(contrasts, ({ cell }) => cell.query);
  return [...byQuery.values()]
    .flatMap((ofQuery) => [...Map.groupBy(ofQuery, ({ axis }) => axis).values()])
    .flatMap((question) => judgeTogether(question, scrutiny));
}

/** Each measured cell against its reference on each axis and overall, question by question. */
export function compareCells(
  experiment: Experiment,
  { cells, samples }: { cells: CellStatus[]; samples: Map<string, RoundSamples[]> },
  scrutiny: Scrutiny,
): Judgement[] {
  const pairs = [
    ...pairsOverall(experiment, cells),
    ...experiment.axes.flatMap((axis) => pairsOnAxis(experiment, cells, axis)),
  ];
  return judgeByQuestion(pairedContrasts(pairs, samples), scrutiny);
}
