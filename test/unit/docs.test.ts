/** The manual's examples and links, held against the product. */
import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Ajv } from 'ajv';
import { load, loadAll } from 'js-yaml';
import MarkdownIt from 'markdown-it';
import { describe, expect, it } from 'vitest';
import { runSpecSchema } from '../../operator/src/api/benchmark-run.ts';
import { datasetSchema } from '../../operator/src/api/dataset.ts';
import { formatProblem, parseAt } from '../../operator/src/api/parse.ts';
import { pipelineSpecSchema } from '../../operator/src/api/pipeline.ts';
import { querySchema } from '../../operator/src/api/query.ts';
import { API_VERSION } from '../../operator/src/kube/group.ts';
import { pipelineSpec, runSpec } from '../support/specs.ts';

const PAGES = globSync(['*.md', 'docs/**/*.md', 'manifests/*/README.md']);
const SPECS = { Pipeline: pipelineSpecSchema, BenchmarkRun: runSpecSchema };

const tokensOf = (page: string) => new MarkdownIt().parse(readFileSync(page, 'utf8'), {});

/** An example may be a part of one of these, which supplies the rest. */
const WHOLES = [
  [pipelineSpecSchema, pipelineSpec()],
  [runSpecSchema, runSpec()],
  [datasetSchema, pipelineSpec().datasets[0]],
  [querySchema, { name: 'total' }],
] as const;

function problemsOfValues(values: object): string[] {
  const chartFile = (name: string) => readFileSync(`charts/stagewatch/${name}`, 'utf8');
  const defaults = load(chartFile('values.yaml')) as object;
  if (!Object.keys(values).every((key) => key in defaults))
    return ['is no part of a spec or of the chart'];
  const schema = JSON.parse(chartFile('values.schema.json'));
  const ajv = new Ajv({ strict: false });
  return ajv.validate(schema, { ...defaults, ...values }) ? [] : [ajv.errorsText()];
}

function problemsOf(example): string[] {
  if (example.kind in SPECS) {
    expect(example).toMatchObject({
      apiVersion: API_VERSION,
      metadata: { name: expect.any(String) },
    });
    return parseAt(['spec'], SPECS[example.kind], example.spec).problems?.map(formatProblem) ?? [];
  }
  const part = example.spec ?? example;
  const outcomes = WHOLES.filter(([schema]) =>
    Object.keys(part).every((key) => key in schema.shape),
  ).map(
    ([schema, whole]) =>
      parseAt([], schema, { ...whole, ...part }).problems?.map(formatProblem) ?? [],
  );
  return outcomes.find(({ length }) => length === 0) ?? outcomes[0] ?? problemsOfValues(part);
}

describe('a YAML example', () => {
  const examples = PAGES.flatMap((page) =>
    tokensOf(page)
      .filter(({ type, info }) => type === 'fence' && /^ya?ml\b/.test(info))
      .map(({ map, content }) => [`${page}:${map![0] + 1}`, content]),
  );

  it.each(examples)('at %s is valid', (_, yaml) => {
    expect(loadAll(yaml).flatMap(problemsOf)).toEqual([]);
  });

  it.each(['forks: 0', 'fork: 3', 'columns: [{ name: a, type: text }]', 'replicas: many'])(
    'of "%s" would be caught',
    (yaml) => expect(problemsOf(load(yaml))).not.toEqual([]),
  );
});

/** As GitHub makes them. */
function anchorsOf(page: string): string[] {
  return tokensOf(page)
    .filter((_, index, all) => all[index - 1]?.type === 'heading_open')
    .map(({ content }) =>
      content
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
}

it.each(PAGES)('the links of %s lead somewhere', (page) => {
  const links = tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? [])
    .filter((link) => !/^https?:/.test(link));
  const isBroken = (link: string) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  };
  expect(links.filter(isBroken)).toEqual([]);
});
