/** Files as other tools write them by default. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stagewatch } from '../support/cli.ts';
import { folderWith } from '../support/study-folder.ts';

const FILES = {
  'spark.csv': 'id,note\n1,plain\n2,"a \\"big\\" box"\n3,"{\\"k\\":1,\\"v\\":2}"\n',
  'mysql.csv': 'id\tcity\tscore\n1\tLeeds\t10\n2\t\\N\t20\n3\tYork\t\\N\n',
  'scores.csv': 'score\n4\n\n7\n\n1\n',
  'events.jsonl': '{"id": 1, "it\'s": "u1", "amount": 1}\n{"id": 2, "amount": 1.5}\n',
  'codes.csv': 'visit,icd9\n1,250.1\n2,250.10\n',
  'ends.csv': 'id,since\n1,0001-01-01T00:00:00\n2,9999-12-31T23:59:59\n',
  'units.csv': 'day;rate\nDATE;M3\n15.07.2021;9\n17.07.2021;120\n',
};

const SQL = `SELECT
  (SELECT note FROM spark WHERE id = 2) AS note,
  (SELECT count(city) || '/' || sum(score) FROM mysql) AS cities,
  (SELECT count(score) || '/' || count(*) FROM scores) AS scores,
  (SELECT max(it_s) || '/' || sum(amount) FROM events) AS events,
  (SELECT count(DISTINCT icd9) FROM codes) AS codes,
  (SELECT any_value(typeof(since)) || ' ' || min(since) FROM ends) AS ends`;

test('each is read right, or gets a note that names the cause', async () => {
  const root = folderWith({ ...FILES, 'q.sql': SQL });
  const [study, files] = [join(root, 'study'), Object.keys(FILES).map((name) => join(root, name))];
  const init = await stagewatch(['init', ...files, study, '--sql', join(root, 'q.sql')]);
  const notes = JSON.stringify(init.json.warnings);
  expect(notes).toMatch(/icd9.*text, since a number would merge.*250\.1.*250\.10/);
  expect(notes).toMatch(/rate.*M3.* on line 2 is no number/);

  const { json } = await stagewatch(['run', study, '--local', '--work-dir', join(root, 'work')]);
  expect(json.failure).toBeUndefined();
  expect(Object.values(json.results)).toEqual([
    [
      {
        note: 'a "big" box',
        cities: '2/30',
        scores: '3/5',
        events: 'u1/2.5',
        codes: 2,
        ends: 'timestamp 0001-01-01 00:00:00',
      },
    ],
  ]);
});
