import { dump } from 'js-yaml';
import { API_VERSION } from '../../kube/group.ts';
import { environmentOf, SETTINGS_TITLE, settingsTable } from '../context.ts';
import { markup, multiline } from '../markup.ts';
import { counted } from '../../util/numbers.ts';
import {
  failureBesidesGate,
  failureTitle,
  gateNotes,
  gateTitle,
  progressNotes,
  progressTitle,
} from '../outcome.ts';
import { nameOf, type RunRecord } from '../record.ts';
import { reasonsOf, timingColumns } from '../timings.ts';
import { definitions, folded, list, MOST_OPEN_ROWS, type Section, table } from './blocks.ts';
import { costsSection } from './costs.ts';
import { htmlDocument } from './document.ts';
import { operatorsSection } from './operators.ts';
import { plansSection } from './plans.ts';
import { priceSection } from './price.ts';
import { questionsSection } from './questions.ts';
import { findingsSection } from './ranking.ts';
import { scalingSection } from './scaling.ts';
import { timelineSection } from './timeline.ts';
import { warmUpSection } from './warm-up.ts';

function outcomeSections(record: RunRecord): Section[] {
  const { gate } = record;
  const failure = failureBesidesGate(record);
  const sections: Section[] = [
    { title: progressTitle(record), content: [list(progressNotes(record))] },
  ];
  if (failure) {
    const { reason, message, logTail } = failure;
    const content = [`${reason}: ${message}`, logTail].map((text) =>
      text ? markup`<pre>${multiline(text)}</pre>` : undefined,
    );
    sections.push({ title: failureTitle(failure), content });
  }
  if (gate) {
    const notes = list(gateNotes(gate), gate.passed ? 'notices passed' : 'notices');
    sections.push({ title: gateTitle(gate), content: [notes] });
  }
  return sections;
}

function warningsSection({ warnings = [] }: RunRecord): Section {
  const items = warnings.map(
    ({ reason, message, cells = [] }) =>
      markup`<li><b>${reason}:</b> ${message}<small>${cells.join(', ')}</small></li>`,
  );
  const content = items.length > 0 ? [markup`<ul class="notices">${items}</ul>`] : [];
  return { title: 'Warnings', content };
}

function timingsSection({ cells = [] }: RunRecord): Section {
  const whole = table(timingColumns(cells), cells);
  const shown =
    cells.length > MOST_OPEN_ROWS ? folded(counted(cells.length, 'cell'), whole) : whole;
  return { title: 'Timings', content: [shown, list(reasonsOf(cells))] };
}

function environmentSection(record: RunRecord): Section {
  const { columns, rows } = settingsTable(record);
  const settings = table(columns, rows);
  return {
    title: 'Environment',
    content: [
      definitions(environmentOf(record)),
      settings && markup`<h3>${SETTINGS_TITLE}</h3>${settings}`,
    ],
  };
}

function specSection(record: RunRecord): Section {
  const { spec, pipelineSpec } = record;
  const document = (kind: string, name: string | undefined, content: object | undefined) => {
    if (!content) return undefined;
    const resource = { apiVersion: API_VERSION, kind, metadata: { name }, spec: content };
    // The trip through JSON drops what is undefined.
    const yaml = dump(JSON.parse(JSON.stringify(resource)), { lineWidth: -1 });
    return folded(kind, markup`<pre>${multiline(yaml)}</pre>`);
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
  const counts = [counted(cells.length, 'cell'), counted(forks.length, 'fork')];
  return ['Stagewatch report', phase, ...counts, completionTime].filter(Boolean).join(' · ');
}

export function renderHtml(record: RunRecord): string {
  const sections = [
    ...outcomeSections(record),
    findingsSection(record),
    questionsSection(record),
    warningsSection(record),
    timingsSection(record),
    priceSection(record),
    scalingSection(record),
    warmUpSection(record),
    costsSection(record),
    plansSection(record),
    operatorsSection(record),
    timelineSection(record),
    environmentSection(record),
    specSection(record),
  ];
  return htmlDocument(nameOf(record) ?? 'Benchmark', subtitle(record), sections);
}
