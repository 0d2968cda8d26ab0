/** What init prints. */
import { code, list, paragraph, type Section, table } from '../../report/blocks.ts';
import { counted } from '../../util/numbers.ts';
import { type RenderOptions, renderPage } from '../../report/page.ts';
import type { Draft, DraftDataset } from './draft.ts';
import { hasVariants, parametersIn } from './study-files.ts';
import { shellWord } from './wording.ts';

export function renderOverview(
  draft: Draft,
  written: { folder: string; files: string[]; warnings: string[] },
  options: RenderOptions,
): string {
  const parameters = parametersIn(draft).map((name) => `--param ${name}=VALUE`);
  const words = [shellWord(written.folder), '--local', ...parameters].join(' ');
  const bench = `stagewatch bench ${words}${benchFlags(draft)}`;
  const next = [`stagewatch run ${words}`, bench];
  // One query has nothing to be compared with until it changes.
  const later = draft.isSuite === true || hasVariants(draft) ? [] : [`${bench} --against-ref HEAD`];
  return renderPage(
    [
      ...draft.datasets.map(datasetSection),
      { title: 'Notes', blocks: list(written.warnings, 'yellow') },
      { title: `Written to ${written.folder}`, blocks: paragraph(written.files.join(', ')) },
      { title: 'Next (without --local, on your cluster)', blocks: code(next) },
      { title: 'To compare an edited query with the one in your last commit', blocks: code(later) },
    ],
    options,
  );
}

function benchFlags({ isSuite, isJob }: Draft): string {
  if (isSuite) return ' --vary accelerator=none,comet';
  return isJob ? ' --cold' : '';
}

function datasetSection({ name, origin, rows, columns }: DraftDataset): Section {
  const blocks = table<DraftDataset['columns'][number]>(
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
  return { title: `${name}: ${counted(rows, 'row')} of ${origin}`, blocks };
}
