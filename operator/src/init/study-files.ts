/** The text of a new study's files. */
import { dump } from 'js-yaml';
import { API_VERSION } from '../api/fields.ts';
import { formatCount } from '../report/numbers.ts';
import { printable, wrapped } from '../report/text.ts';
import type { Script } from './scripts.ts';
import { countQueries, parametersOf } from '../util/sql.ts';
import type { Survey } from './survey.ts';
import { quoted } from './wording.ts';

const COMMENT_WIDTH = 88;
const SUMMARISED_COLUMNS = 20;

export interface DraftDataset extends Survey {
  name: string;
  /** The file, folder or glob as the user gave it, and as seen from the study. */
  origin: string;
  file: string;
}

export interface Draft {
  name: string;
  datasets: DraftDataset[];
  scripts: Script[];
}

export function studyFiles(draft: Draft): Record<string, string> {
  const scripts = draft.scripts.length > 0 ? draft.scripts : draft.datasets.map(summary);
  return {
    'pipeline.yaml': resource('Pipeline', draft.name, pipelineSpec(draft, scripts)),
    'benchmark.yaml': resource('BenchmarkRun', draft.name, runSpec(draft)),
    ...Object.fromEntries(scripts.map(({ name, text }) => [`${name}.sql`, text])),
  };
}

export function parametersIn({ scripts }: Draft): string[] {
  return [...new Set(scripts.flatMap(({ text }) => parametersOf(text)))];
}

function resource(kind: string, name: string, spec: string[]): string {
  const head = [
    `apiVersion: ${API_VERSION}`,
    `kind: ${kind}`,
    'metadata:',
    `  name: ${flow(name)}`,
  ];
  return [...head, 'spec:', ...indented(spec), ''].join('\n');
}

function pipelineSpec(draft: Draft, scripts: Script[]): string[] {
  const parameters = parametersIn(draft);
  const blanks = Object.fromEntries(parameters.map((name) => [name, 'VALUE']));
  return [
    ...(parameters.length > 0
      ? ['# The SQL needs these. Set them here, or with --param.', `# params: ${flow(blanks)}`]
      : []),
    'datasets:',
    ...indented(draft.datasets.flatMap(datasetItem)),
    ...(hasVariants(draft) ? [] : ['formats: [parquet, csv]']),
    'queries:',
    ...indented(hasVariants(draft) ? variantsItem(scripts) : scripts.flatMap(queryItem)),
  ];
}

function hasVariants({ scripts }: Draft): boolean {
  return scripts.length > 1;
}

function datasetItem({ name, file, csv, columns, rows, malformed }: DraftDataset): string[] {
  const hasSettings = (csv.delimiter ?? csv.encoding ?? csv.header) !== undefined;
  const columnItem = (column: DraftDataset['columns'][number]): string[] => {
    const { name, header, type, dateOrder, decimalMark, remark } = column;
    const position = csv.header === false ? undefined : column.position;
    const from = column.position === undefined && header !== name ? [header] : undefined;
    return [
      ...(position && header ? comment(`Headed ${quoted(header)}`) : []),
      ...(remark ? comment(remark.replace(/^[a-z]/, (first) => first.toUpperCase())) : []),
      `- ${flow({ name, from, position, type, dateOrder, decimalMark })}`,
    ];
  };
  // Just above their share, which has no exact decimal form.
  const percent = malformed === 0 ? 0 : (Math.floor((10_000 * malformed) / rows) + 1) / 100;
  return [
    `- name: ${flow(name)} # Its name in SQL.`,
    ...indented([
      `source: ${flow({ file })} # Relative to this folder.`,
      ...(hasSettings ? [`csv: ${flow(csv)}`] : []),
      'columns:',
      ...indented(columns.flatMap(columnItem)),
      malformed === 0
        ? '# Fail rather than leave a row out.'
        : `# Malformed rows are left out: ${formatCount(malformed)} of ${formatCount(rows)}.`,
      `clean: ${flow({ maxRejectedPercent: percent })}`,
    ]),
  ];
}

function queryItem(script: Script): string[] {
  const { name } = script;
  return [`- name: ${flow(name)}`, `  sqlFile: ${flow(`${name}.sql`)}`, ...results(name, script)];
}

function variantsItem(scripts: Script[]): string[] {
  return [
    '- name: query',
    '  # Versions of one query. They must give the same answer.',
    '  variants:',
    ...scripts.map(({ name }) => `    ${flow(name)}: ${flow({ sqlFile: `${name}.sql` })}`),
    ...scripts.slice(0, 1).flatMap((script) => results('query', script)),
  ];
}

function results(query: string, { text }: Script): string[] {
  const count = countQueries(text);
  const list = Array.from({ length: count }, (_, index) => ({ name: `${query}-${index + 1}` }));
  return count > 1 ? [`  results: ${flow(list)} # One for each query statement.`] : [];
}

function runSpec(draft: Draft): string[] {
  return [
    `pipelineRef: ${flow({ name: draft.name })}`,
    '# What to vary. The first value of an axis is its reference.',
    'matrix:',
    hasVariants(draft)
      ? `  variant: ${flow(draft.scripts.map(({ name }) => name))}`
      : '  format: [parquet, csv]',
    '  # cache: [none, memory]',
    'forks: 5 # Fresh Spark applications. More of them settle smaller differences.',
  ];
}

/** Something to run where the user brought no SQL. */
function summary({ name, columns }: DraftDataset): Script {
  const counts = columns
    .slice(0, SUMMARISED_COLUMNS)
    .map((column) => `,\n  count(\`${column.name}\`) AS with_${column.name}`);
  const text = `-- How many rows have a value in each column. Put your own query here.
SELECT\n  count(*) AS all_rows${counts.join('')}\nFROM \`${name}\`\n`;
  return { name, path: `${name}.sql`, text };
}

function flow(value: unknown): string {
  return dump(value, { flowLevel: 0, lineWidth: -1, skipInvalid: true }).trimEnd();
}

/** YAML allows neither line breaks nor non-characters in one. */
function comment(text: string): string[] {
  const safe = printable(text).replace(/[\p{Cs}\ufeff\ufffe\uffff]/gu, '\ufffd');
  return wrapped(safe, COMMENT_WIDTH).map((line) => `# ${line}`);
}

function indented(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
