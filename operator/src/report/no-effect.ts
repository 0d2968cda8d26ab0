/** The finding for jobs that were not raced, since nothing that sets them apart had an effect. */
import type { RunStatus } from '../api/benchmark-run.ts';
import { paragraph, type Section } from './blocks.ts';
import { valueLabel, varyingAxes } from './labels.ts';

const ADVICE =
  'Their differences had no effect, so a race would time the same work twice. The warnings say why.';

export function noEffectSections({ cells = [] }: RunStatus): Section[] {
  const axes = varyingAxes(cells);
  return cells.flatMap((original) => {
    const alike = cells.filter(({ sameAs }) => sameAs === original.id);
    if (alike.length === 0) return [];
    const names = [original, ...alike].map((cell) =>
      axes.map((axis) => valueLabel(cell, axis)).join(' + '),
    );
    const title = `${original.query}: ${names.join(' and ')} ran alike, and were not raced`;
    return { title, chapter: 'Findings', blocks: paragraph(ADVICE) };
  });
}
