/** A run's report as one page: its sections, with the charts, the plans and the spec. */
import { dump } from 'js-yaml';
import { API_VERSION } from '../../kube/group.ts';
import { counted } from '../../util/numbers.ts';
import { code } from '../blocks.ts';
import { countForks } from '../measuring.ts';
import { nameOf, type RunRecord } from '../record.ts';
import { reportSections } from '../sections.ts';
import { withSideNames } from '../sides.ts';
import { blocksAsHtml, type Chapter, chaptersOf, folded } from './blocks.ts';
import { costsChapter } from './costs.ts';
import { htmlDocument } from './document.ts';
import { operatorsChapter } from './operators.ts';
import { plansChapter } from './plans.ts';
import { priceChapter } from './price.ts';
import { questionsChapter } from './questions.ts';
import { scalingChapter } from './scaling.ts';
import { timelineChapter } from './timeline.ts';
import { warmUpChapter } from './warm-up.ts';

function specChapter(record: RunRecord): Chapter {
  const { spec, pipelineSpec } = record;
  const document = (kind: string, name: string | undefined, content: object | undefined) => {
    if (!content) return undefined;
    const resource = { apiVersion: API_VERSION, kind, metadata: { name }, spec: content };
    // The trip through JSON drops what is undefined.
    const yaml = dump(JSON.parse(JSON.stringify(resource)), { lineWidth: -1 });
    return folded(kind, blocksAsHtml(code([yaml])));
  };
  return {
    title: 'Spec',
    guide:
      'With the same code and data, this repeats the run. Values that look like secrets are hidden.',
    content: [
      document('BenchmarkRun', nameOf(record), spec),
      document('Pipeline', nameOf({ ...record, run: undefined }), pipelineSpec),
    ],
  };
}

function subtitle({ phase, cells = [], forks = [], completionTime }: RunRecord): string {
  const counts = [counted(cells.length, 'cell'), countForks(forks)];
  return ['Stagewatch report', phase, ...counts, completionTime].filter(Boolean).join(' · ');
}

/** The page's chapters after the findings, in order: by title, or by what draws their charts. */
const LATER_CHAPTERS = [
  questionsChapter,
  'Warnings',
  'Timings',
  priceChapter,
  scalingChapter,
  warmUpChapter,
  costsChapter,
  plansChapter,
  operatorsChapter,
  timelineChapter,
  'Environment',
  specChapter,
];

export function renderHtml(saved: RunRecord): string {
  const record = withSideNames(saved);
  const texts = chaptersOf(reportSections(record, { ranks: Infinity, comparisons: Infinity }));
  const later = LATER_CHAPTERS.map((entry): Chapter => {
    const charts = typeof entry === 'string' ? { title: entry, content: [] } : entry(record);
    const text = texts.find(({ title }) => title === charts.title)?.content ?? [];
    return { ...charts, content: [...charts.content, ...text] };
  });
  const first = texts.filter(({ title }) => !later.some((each) => each.title === title));
  return htmlDocument(nameOf(record) ?? 'Benchmark', subtitle(record), [...first, ...later]);
}
