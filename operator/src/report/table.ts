import type { GateStatus } from '../api/measurements.ts';
import { checksOf, SETTINGS_TITLE, settingsTable } from './context.ts';
import { FINDINGS_TITLE, leadingFindings } from './findings.ts';
import { grid } from './grid.ts';
import { failureBesidesGate, gateNotes, gateTitle, progressNotes } from './outcome.ts';
import { paragraph, type RenderOptions, renderPage, type Section } from './page.ts';
import type { RunRecord } from './record.ts';
import { failureSection, stagesSection, warningsSection } from './sections.ts';
import { partsSection, timingsSection } from './timings.ts';

const FINDINGS_SHOWN = 30;

const STYLES = { faster: 'green', slower: 'red', open: undefined } as const;

function findingsSection(run: Partial<RunRecord>): Section {
  const lines = leadingFindings(run, FINDINGS_SHOWN).flatMap(({ sentence, verdict }) =>
    paragraph(sentence, verdict ? STYLES[verdict] : 'dim'),
  );
  return { title: FINDINGS_TITLE, lines };
}

export function gateSection(gate: GateStatus | undefined): Section {
  if (!gate) return { title: 'Gate', lines: [] };
  const lines = gateNotes(gate).flatMap((note) => paragraph(note, gate.passed ? 'green' : 'red'));
  return { title: gateTitle(gate), lines };
}

/** A run for the terminal, findings first, in 100 columns. Ends with a newline. */
export function renderRun(run: Partial<RunRecord>, options: RenderOptions): string {
  const settings = settingsTable(run);
  return renderPage(
    [
      {
        title: run.phase ?? 'Pending',
        lines: progressNotes(run).flatMap((note) => paragraph(note)),
      },
      failureSection(failureBesidesGate(run)),
      findingsSection(run),
      timingsSection(run.cells),
      partsSection(run.cells),
      { title: SETTINGS_TITLE, lines: grid(settings.columns, settings.rows) },
      {
        title: 'Checks',
        lines: checksOf(run).flatMap(({ label, text }) => paragraph(`${label}: ${text}`)),
      },
      stagesSection(run.stages),
      gateSection(run.gate),
      warningsSection(run.warnings),
    ],
    options,
  );
}
