import { readFileSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  type ResultOptions,
  saveResults,
} from '../../../operator/src/cli/commands/result-files.ts';
import { Terminal } from '../../../operator/src/cli/terminal.ts';
import { folderWith } from '../../support/study-folder.ts';

const CSV = 'note,n\r\n=1+1,-5\r\n"",\r\n"two\nlines, ""quoted""",9007199254740993\r\n';

async function save(options: Partial<ResultOptions>, more = {}) {
  const folder = folderWith({
    'notes.csv': CSV,
    'notes.jsonl': '{"n":9007199254740993}\n{"n":null}\n',
    'none.csv': 'n\r\n',
    'none.jsonl': '',
    '_stagewatch.json': {
      version: 1,
      kind: 'results',
      results: [{ name: 'huge', rows: 2e6, columns: [], parquetOnly: true }],
    },
  });
  const published = Object.entries({ notes: 3, none: 0, ...more }).map(([name, rows]) => ({
    name,
    rows,
    folder,
  }));
  const to = join(folder, 'saved');
  const all = { format: 'csv', to, ...options } as const;
  const { json } = await saveResults(published, copyFile, all, new Terminal(false));
  return { json, read: (name: string) => readFileSync(join(to, name), 'utf8') };
}

it('changes nothing in a CSV but text that a spreadsheet would run, and says so', async () => {
  const { json, read } = await save({});
  expect(read('notes.csv')).toBe(CSV.replace('=1+1', "'=1+1"));
  expect(read('none.csv')).toBe('n\r\n');
  expect(json.warnings).toMatchObject([{ message: expect.stringContaining('1 value got') }]);
});

it('leaves that too with --raw', async () => {
  const { json, read } = await save({ raw: true, name: 'notes' });
  expect(read('notes.csv')).toBe(CSV);
  expect(json).toMatchObject({ files: [{ name: 'notes' }], warnings: [] });
});

it('writes a JSON array with every digit', async () => {
  const { read } = await save({ format: 'json' });
  expect(read('notes.json')).toBe('[\n{"n":9007199254740993},\n{"n":null}\n]\n');
  expect(JSON.parse(read('none.json'))).toEqual([]);
});

it('says where a result is that was kept as Parquet alone', async () => {
  const { json } = await save({ raw: true }, { huge: 2e6 });
  expect(json.files).toHaveLength(2);
  expect(json.warnings).toMatchObject([{ message: expect.stringMatching(/huge\.parquet$/) }]);
  await expect(save({ name: 'huge' }, { huge: 2e6 })).rejects.toThrow('is kept as Parquet');
});

it('suggests the result that was meant', async () => {
  await expect(save({ name: 'ntoes' })).rejects.toThrow(/ntoes.*notes/);
});
