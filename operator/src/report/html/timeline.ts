import { sum } from '../../util/sum.ts';
import { counted, formatCount, formatDuration } from '../../util/numbers.ts';
import type { RunRecord } from '../record.ts';
import { STATES } from '../sections.ts';
import { type Chapter, sideBySide } from './blocks.ts';
import { type ChartRow, rowChart, spanMarks } from './chart.ts';

interface Lane extends ChartRow {
  spans: { from: number; to: number }[];
}

function lanesOf({ stages = [], forks = [] }: RunRecord): Lane[] {
  let clock = 0;
  const next = (seconds: number) => ({ from: clock, to: (clock += seconds) });
  const ofStages = stages.map(({ name, state, seconds, rows }): Lane => {
    const label = rows === undefined ? name : `${name}, ${counted(rows, 'row')}`;
    return state === 'Succeeded' && seconds !== undefined
      ? { label, note: formatDuration(seconds), spans: [next(seconds)] }
      : { label, note: STATES[state], spans: [] };
  });
  const timed = forks.map(({ setup, seconds }) => ({ setup, seconds, ...next(seconds) }));
  const ofForks = [...Map.groupBy(timed, ({ setup }) => setup)].map(([setup, spans], _, all) => ({
    label:
      counted(spans.length, 'Spark application') + (all.length > 1 ? ` of setup ${setup}` : ''),
    note: formatDuration(sum(spans.map(({ seconds }) => seconds))),
    spans,
  }));
  return [...ofStages, ...ofForks];
}

export function timelineChapter(record: RunRecord): Chapter {
  const lanes = lanesOf(record);
  const end = Math.max(0, ...lanes.flatMap(({ spans }) => spans.map(({ to }) => to)));
  const caption = `Stages and forks: ${formatCount(end)} s in all`;
  const x = { label: 'seconds', domain: [0, end], ticks: 5 };
  const marks = { insetRight: 1, stroke: 'var(--faster)' };
  const draw = () => rowChart(caption, lanes, x, (placed) => spanMarks(placed, marks));
  return {
    title: 'Timeline',
    guide: 'The Jobs end to end, start-up included. Waits between them are left out.',
    content: [end > 0 ? sideBySide([{ caption, content: draw() }]) : undefined],
  };
}
