/** What init prints. */
import { grid } from '../../report/grid.ts';
import { formatCount } from '../../util/numbers.ts';
import { paragraph, type RenderOptions, renderPage, type Section } from '../../report/page.ts';
import type { Draft, DraftDataset } from './draft.ts';
import { parametersIn } from './study-files.ts';
import { shellWord } from './wording.ts';

export function renderOverview(
  draft: Draft,
  written: { folder: string; files: string[]; warnings: string[] },
  options: RenderOptions,
): string {
  const parameters = parametersIn(draft).map((name) => `--param ${name}=VALUE`);
  const words = [shellWord(written.folder), '--local', ...parameters].join(' ');
  const next = [`run ${words}`, `bench ${words}${benchFlags(draft)}`].map((command) => ({
    text: `stagewatch ${command}`,
  }));
  return renderPage(
    [
      ...draft.datasets.map(datasetSection),
      { title: 'Notes', lines: written.warnings.flatMap((text) => paragraph(text, 'yellow')) },
      { title: `Written to ${written.folder}`, lines: paragraph(written.files.join(', ')) },
      { title: 'Next (without --local, on your cluster)', lines: next },
    ],
    options,
  );
}

function benchFlags({ isSuite, isJob }: Draft): string {
  if (isSuite) return ' --vary accelerator=none,comet';
  return isJob ? ' --cold' : '';
}

function datasetSection({ name, origin, rows, columns }: DraftDataset): Section {
  const lines = grid<DraftDataset['columns'][number]>(
    [
      { title: 'column', value: (column) => column.name, wraps: true },
      { title: 'type', value: ({ type }) => type },
      {
        title: 'from',
        value: ({ name, header, position }) =>
          position ? `position ${position}` : header === name ? undefined : header,
      },
    ],
    columns,
  );
  return {
    title: `${name}: ${formatCount(rows)} ${rows === 1 ? 'row' : 'rows'} of ${origin}`,
    lines,
  };
}
