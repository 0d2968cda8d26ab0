import { expect, test } from 'vitest';
import { runSpecSchema } from '../../../operator/src/api/benchmark-run.ts';
import { pipelineSpecSchema } from '../../../operator/src/api/pipeline.ts';
import { unknownSettings } from '../../../operator/src/api/spark-settings.ts';
import { pipelineSpec, runSpec } from '../../support/specs.ts';

test("a misspelt setting gets the nearest one, and a plug-in's own gets nothing", () => {
  const conf = {
    'spark.sql.shufle.partitions': '8',
    'spark.sql.adaptive.enabled': 'true',
    'spark.sql.catalog.lake': 'x',
  };
  const pipeline = pipelineSpecSchema.parse(pipelineSpec({ stack: { spark: { conf } } }));
  const run = runSpecSchema.parse(
    runSpec({ matrix: { conf: { 'spark.sql.ansi.enable': ['a'] } } }),
  );
  expect(unknownSettings(pipeline, run).map(({ message }) => message)).toEqual([
    expect.stringMatching(/^stack\.spark\.conf.*shufle.*`spark\.sql\.shuffle\.partitions`/),
    expect.stringMatching(/^matrix\.conf.*`spark\.sql\.ansi\.enabled`/),
  ]);
});
