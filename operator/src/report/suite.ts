/** What a run of several queries leads with. */
import type { RunStatus } from '../api/benchmark-run.ts';
import type { SuiteFigure } from '../api/measurements.ts';
import { describeChange } from '../experiment/analysis/change.ts';
import { stated } from './answer.ts';
import { list, type Section } from './blocks.ts';
import { counted, formatSeconds } from '../util/numbers.ts';

export function suiteSections({ suite = [] }: RunStatus): Section[] {
  return suite.map((figure) => ({
    title: headlineOf(figure),
    chapter: 'Findings',
    blocks: list(notesOf(figure)),
  }));
}

function headlineOf(figure: SuiteFigure): string {
  const { value, reference, queries, leftOut } = figure;
  const all = queries + leftOut.length;
  const scope = leftOut.length > 0 ? `${queries} of ${all}` : `all ${all}`;
  const answer = stated({ ...figure, cell: value, referenceCell: reference });
  return `${labelOf(figure)} against ${reference}, over ${scope} queries: ${answer}`;
}

function labelOf({ axis, value }: SuiteFigure): string {
  return /^[A-Za-z]/.test(value) && !axis.includes('.') ? value : `${axis}=${value}`;
}

function notesOf(figure: SuiteFigure): string[] {
  const { seconds, referenceSeconds, won, lost, tied, open, worst, leftOut } = figure;
  const total = counted(won + lost + tied + open, 'comparison');
  return [
    `That is the geometric mean. In total, ${formatSeconds(seconds)} against ${formatSeconds(referenceSeconds)}.`,
    `Of ${total}, ${won} won, ${lost} lost, ${tied} tied and ${open} stayed open, after correction for multiple comparisons.`,
    ...(worst ? [`The worst is ${worst.query}, at ${describeChange(worst)}.`] : []),
    ...(leftOut.length > 0
      ? [
          `Left out, as they failed, disagreed, did not apply or had no rows to check: ${leftOut.join(', ')}.`,
        ]
      : []),
  ];
}
