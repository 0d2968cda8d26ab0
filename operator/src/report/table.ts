import type { RunStatus } from '../api/benchmark-run.ts';
import type { GateStatus } from '../api/measurements.ts';
import { excerptOf, headlineOf, RANK_COLUMNS } from './advice.ts';
import { checksOf, type Fact, SETTINGS_TITLE, settingsTable } from './context.ts';
import { COST_GUIDE, COST_TITLE, costNotes, costTable } from './cost.ts';
import { FINDING_COLUMNS, FINDINGS_TITLE, furtherFindings } from './findings.ts';
import { grid } from './grid.ts';
import { MEASURING_TITLE, measuringOf } from './measuring.ts';
import {
  failureBesidesGate,
  gateNotes,
  gateOutcome,
  gateTitle,
  progressNotes,
  progressTitle,
} from './outcome.ts';
import { paragraph, type RenderOptions, renderPage, type Section } from './page.ts';
import { rankingsOf } from './ranking.ts';
import type { RunRecord } from './record.ts';
import { failureSection, stagesSection, warningsSection } from './sections.ts';
import { suiteFindings } from './suite.ts';
import { partsSection, timingsSection } from './timings.ts';

const RANKS_SHOWN = 8;
const FINDINGS_SHOWN = 30;

const GATE_STYLES = { passed: 'green', failed: 'red', undecided: 'yellow' } as const;

const remarks = (notes: string[]) => notes.flatMap((note) => paragraph(note, 'dim'));

function factsSection(title: string, facts: Fact[]): Section {
  return { title, lines: facts.flatMap(({ label, text }) => paragraph(`${label}: ${text}`)) };
}

/** A ranking per query, how it was measured, and the comparisons that no ranking has. */
export function findingSections(run: RunStatus): Section[] {
  const rankings = rankingsOf(run).map((ranking) => {
    const { rows, notes } = excerptOf(ranking, RANKS_SHOWN);
    const { best, ranks } = ranking;
    const lines = grid(RANK_COLUMNS, rows, (rank) =>
      best.length < ranks.length && best.includes(rank) ? 'green' : undefined,
    );
    return { title: headlineOf(ranking), lines: [...lines, ...remarks(notes)] };
  });
  const { rows, notes } = furtherFindings(run, FINDINGS_SHOWN);
  return [
    ...suiteFindings(run).map(({ headline, notes }) => ({
      title: headline,
      lines: notes.flatMap((note) => paragraph(note)),
    })),
    ...rankings,
    factsSection(MEASURING_TITLE, measuringOf(run)),
    { title: FINDINGS_TITLE, lines: [...grid(FINDING_COLUMNS, rows), ...remarks(notes)] },
  ];
}

function costSection(run: RunStatus): Section {
  const { columns, rows } = costTable(run);
  const notes = costNotes(run).flatMap((note) => paragraph(note));
  const guide = remarks(rows.length > 0 ? [COST_GUIDE] : []);
  return { title: COST_TITLE, lines: [...notes, ...grid(columns, rows), ...guide] };
}

export function gateSection(gate: GateStatus | undefined): Section {
  if (!gate) return { title: 'Gate', lines: [] };
  const lines = gateNotes(gate).flatMap((note) => paragraph(note, GATE_STYLES[gateOutcome(gate)]));
  return { title: gateTitle(gate), lines };
}

/** A run for the terminal, findings first, in 100 columns. Ends with a newline. */
export function renderRun(run: Partial<RunRecord>, options: RenderOptions): string {
  const settings = settingsTable(run);
  return renderPage(
    [
      {
        title: progressTitle(run),
        lines: progressNotes(run).flatMap((note) => paragraph(note)),
      },
      failureSection(failureBesidesGate(run)),
      ...findingSections(run),
      timingsSection(run.cells),
      partsSection(run.cells),
      costSection(run),
      { title: SETTINGS_TITLE, lines: grid(settings.columns, settings.rows) },
      factsSection('Checks', checksOf(run)),
      stagesSection(run.stages),
      gateSection(run.gate),
      warningsSection(run.warnings),
    ],
    options,
  );
}
