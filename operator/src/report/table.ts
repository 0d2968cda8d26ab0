import { type RenderOptions, renderPage } from './page.ts';
import type { RunRecord } from './record.ts';
import { reportSections } from './sections.ts';

/** A run's report for the terminal. */
export function renderRun(run: Partial<RunRecord>, options: RenderOptions): string {
  return renderPage(reportSections(run), options);
}
