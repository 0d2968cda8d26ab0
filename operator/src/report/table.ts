import { WHOLE_RUN } from '../analysis/gate.ts';
import type { RunStatus } from '../api/benchmark-run.ts';
import type { GateStatus } from '../api/measurements.ts';
import { type Finding, findingsOf } from './findings.ts';
import { formatCount } from './numbers.ts';
import { type Line, paragraph, renderPage, type RenderOptions, type Section } from './page.ts';
import { failureSection, stagesSection, warningsSection } from './sections.ts';
import { partsSection, timingsSection } from './timings.ts';

/** Of each kind. A matrix of 200 cells has several hundred. */
const FINDINGS_SHOWN = 30;

const STYLES = { faster: 'green', slower: 'red', inconclusive: undefined } as const;

/** The findings in their order, keeping the largest differences when there are too many. */
function listed(findings: Finding[], kind: string): Line[] {
  const size = ({ comparison }: Finding) => Math.abs(Math.log(comparison.ratio));
  const largest = new Set(findings.toSorted((a, b) => size(b) - size(a)).slice(0, FINDINGS_SHOWN));
  const lines = findings
    .filter((finding) => largest.has(finding))
    .flatMap(({ sentence, comparison: { verdict } }) =>
      paragraph(sentence, verdict && STYLES[verdict]),
    );
  const omitted = findings.length - largest.size;
  if (omitted === 0) return lines;
  const rest = `… and ${formatCount(omitted)} more ${kind}, with smaller differences; the JSON has all`;
  return [...lines, ...paragraph(rest, 'dim')];
}

function findingsSection(status: RunStatus): Section {
  const { decided = [], open = [] } = Object.groupBy(findingsOf(status), ({ comparison }) =>
    comparison.verdict === 'faster' || comparison.verdict === 'slower' ? 'decided' : 'open',
  );
  return {
    title: 'Findings (ratios of time, with 95% intervals)',
    lines: [...listed(decided, 'with a winner'), ...listed(open, 'without a winner')],
  };
}

function progressSection({ phase = 'Pending', progress, waiting }: RunStatus): Section {
  if (phase === 'Succeeded' || phase === 'Failed') return { title: phase, lines: [] };
  const notes = [
    progress?.summary,
    waiting?.message,
    'Comparisons follow once all forks have run.',
  ];
  return { title: phase, lines: notes.flatMap((note) => (note ? paragraph(note) : [])) };
}

function gateSection(gate: GateStatus | undefined): Section {
  if (!gate) return { title: 'Gate', lines: [] };
  if (gate.passed) {
    const note = 'No slowdown past the limit is significant, once corrected over the whole run.';
    return { title: 'Gate: passed', lines: paragraph(note, 'green') };
  }
  const lines = gate.violations.flatMap(({ cell, message }) =>
    paragraph(cell === WHOLE_RUN ? message : `${cell}: ${message}`, 'red'),
  );
  return { title: 'Gate: failed', lines };
}

/** A run for the terminal, findings first, in 100 columns. Ends with a newline. */
export function renderRun(status: RunStatus, options: RenderOptions): string {
  const explainedByGate = status.failure?.stage === 'gate' && status.gate?.passed === false;
  return renderPage(
    [
      progressSection(status),
      failureSection(explainedByGate ? undefined : status.failure),
      findingsSection(status),
      timingsSection(status.cells),
      partsSection(status.cells),
      stagesSection(status.stages),
      gateSection(status.gate),
      warningsSection(status.warnings),
    ],
    options,
  );
}
