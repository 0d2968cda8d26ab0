import { expect, test } from 'vitest';
import { readReadyStudy } from '../../../operator/src/cli/study/check-study.ts';
import { withTablesUploaded } from '../../../operator/src/cli/study/table-uploads.ts';
import { pipelineSpec, resource } from '../../support/specs.ts';
import { folderWith, studyFolder } from '../../support/study-folder.ts';

async function uploaded(path: string, format?: string) {
  const lake = folderWith({
    'plain/at=10%3A00/a.parquet': 'a',
    'plain/other=1/b.parquet': 'b',
    'delta/_delta_log/0.json': '{}',
    'delta/c.parquet': 'c',
  });
  const datasets = [
    { name: 'sales', source: { external: { uri: `file://${lake}/${path}`, format } } },
  ];
  const folder = studyFolder({
    'pipeline.yaml': resource('Pipeline', 'shop', pipelineSpec({ datasets })),
  });
  return withTablesUploaded(await readReadyStudy(folder, {}));
}

test.for([
  ['plain/at*', undefined, ['at=10%3A00/a.parquet']],
  ['plain/other=1/b.parquet', undefined, ['b.parquet']],
  ['delta/', 'delta', ['_delta_log/0.json', 'c.parquet']],
])('%s is uploaded with the names that its rows depend on', async ([path, format, names]) => {
  const {
    uploads: [{ digest, files }],
    pipeline: { spec },
  } = await uploaded(path, format);
  expect(files.map(({ name }) => name)).toEqual(names);
  expect(spec).toMatchObject({
    uploads: [digest],
    datasets: [{ source: { external: { uri: `upload:${digest}/` } } }],
  });
});

test.for(['delta/c.parquet', '*/c.parquet'])('%s is refused as a part of a table', async (path) => {
  await expect(uploaded(path)).rejects.toThrow(/dataset sales: .*\/delta is a table with versions/);
});
