import { globSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { load } from 'js-yaml';
import { expect, it } from 'vitest';
import { pipelineSpec, resource, runSpec } from '../support/specs.ts';

const ajv = new Ajv();
for (const kind of ['Pipeline', 'BenchmarkRun'])
  ajv.addSchema(JSON.parse(readFileSync(`schemas/${kind.toLowerCase()}.json`, 'utf8')), kind);

function problemsOf(document: { kind: string }): string {
  return ajv.validate(document.kind, document) ? '' : ajv.errorsText();
}

it.each(globSync('manifests/*/{pipeline,benchmark*}.yaml'))('accepts %s', (file) => {
  expect(problemsOf(load(readFileSync(file, 'utf8')))).toBe('');
});

it.each([
  ['Pipeline', pipelineSpec({ format: ['avro'] }), 'spec must NOT have additional properties'],
  ['BenchmarkRun', runSpec({ matrix: { api: ['scala'] } }), 'api/0 must be equal to one of'],
  ['BenchmarkRun', runSpec({ matrix: { api: ['sql', 'sql'] } }), 'must NOT have duplicate'],
  ['BenchmarkRun', runSpec({ forks: 0 }), 'forks must be >= 1'],
])('marks a slip in a %s', (kind, spec, problem) => {
  expect(problemsOf(resource(kind, 'shop', spec))).toContain(problem);
});
