/** Rewrites that look right: one study for local mode and for the cluster. */
import { expect } from 'vitest';
import { resource } from './specs.ts';
import { folderWith } from './study-folder.ts';

const RIDES = `(SELECT id, id % 10 AS zone, id % 87 + 0.5D AS fare, 40 + id / 1e5 AS lat, id / 1e5 - 74 AS lon
  FROM range(60000))`;

const LEAKS = `
def names(spark, tables, params):
    hadoop = spark.sparkContext._jsc.hadoopConfiguration()
    assert (spark.catalog.currentDatabase(), hadoop.get("leaked")) == ("default", None)
    return spark.sql("SELECT initcap('van der berg') AS name")

def leaking(spark, tables, params):
    frame = names(spark, tables, params)
    spark.sparkContext._jsc.hadoopConfiguration().set("leaked", "yes")
    spark.sql("CREATE DATABASE other")
    spark.sql("USE other")
    spark.udf.register("initcap", lambda text: text.upper())
    return frame
`;

export function studyOf(queries: object[], run: object = {}, files = {}, pipeline: object = {}) {
  const datasets = [{ name: 'one', source: { file: 'one.csv' }, columns: [{ name: 'id' }] }];
  const counts = { forks: 1, warmups: 0, repetitions: 2, onCellFailure: 'continue' };
  return folderWith({
    'one.csv': 'id\n1\n',
    'pipeline.yaml': resource('Pipeline', 'study', {
      datasets,
      queries,
      runThrough: 'preprocess',
      ...pipeline,
    }),
    'benchmark.yaml': resource('BenchmarkRun', 'study', {
      pipelineRef: { name: 'study' },
      matrix: { variant: ['old', 'new'] },
      ...counts,
      ...run,
    }),
    ...files,
  });
}

export function sqlPair(name: string, old: string, rewritten: string, sink = 'collect') {
  return { name, sink, variants: { old: { sql: old }, new: { sql: rewritten } } };
}

export function pythonPair(name: string, old: string, rewritten: string) {
  const results = [{ name, columns: ['name'] }];
  return { name, results, variants: { old: { dataframe: old }, new: { dataframe: rewritten } } };
}

const place = (lat: string, lon: string) =>
  `SELECT id, named_struct('lat', ${lat}, 'lon', ${lon}) AS place FROM ${RIDES}`;
const fares = (fare: string) => `SELECT zone, ${fare} AS fare FROM ${RIDES}`;

export const WRONG_VARIANTS = {
  files: { 'leaks.py': LEAKS },
  queries: [
    sqlPair('swapped', place('lat', 'lon'), place('lon', 'lat'), 'parquet'),
    sqlPair('one-value', fares('fare'), fares('if(id = 7, 99.25D, fare)'), 'noop'),
    sqlPair('noisy', fares('fare'), `${fares('fare * (1 + 1e-13)')} DISTRIBUTE BY id`, 'noop'),
    pythonPair('leak', 'leaks:names', 'leaks:leaking'),
  ],
};

export function expectWrongVariants({ exitCode, json }) {
  expect(json.failure).toMatchObject({ stage: 'verify', reason: 'AnswerMismatch' });
  expect(exitCode).toBe(1);
  expect(json.mismatches).toMatchObject([
    { cell: 'swapped/variant=new', referenceCell: 'swapped/variant=old' },
    { cell: 'one-value/variant=new', message: expect.stringMatching(/\[7, 7.5\].*\[7, 99.25\]/s) },
  ]);
  expect(json.cells.slice(4)).toMatchObject(
    [60_000, 60_000, 1, 1].map((rows) => ({ outcome: 'Measured', rows })),
  );
}
