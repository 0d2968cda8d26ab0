/** The text of a new study's files. */
import { dump } from 'js-yaml';
import { pathOfKey } from '../../api/code.ts';
import { API_VERSION } from '../../kube/group.ts';
import { formatCount } from '../../util/numbers.ts';
import { printable, wrapped } from '../../report/text.ts';
import { parametersOf, resultsIn } from '../../util/sql.ts';
import type { Draft, DraftDataset, Script } from './draft.ts';
import type { DraftFunction } from './functions.ts';
import type { DraftTable } from './tables.ts';
import { quoted } from './wording.ts';

const COMMENT_WIDTH = 88;
const SUMMARISED_COLUMNS = 20;

/** One version of a query, in SQL or in Python. */
type Version = Script | DraftFunction;

/** The text of each file, by its path in the study. */
export function studyFiles(draft: Draft): Record<string, string> {
  const { datasets, tables, code } = draft;
  const scripts =
    versionsOf(draft).length > 0
      ? draft.scripts
      : [...datasets, ...tables.map(({ name }) => ({ name, columns: [] }))].map(summary);
  return {
    'pipeline.yaml': resource('Pipeline', draft.name, pipelineSpec(draft, scripts)),
    'benchmark.yaml': resource('BenchmarkRun', draft.name, runSpec(draft)),
    ...Object.fromEntries(Object.entries(code).map(([key, text]) => [pathOfKey(key), text])),
    ...Object.fromEntries(
      scripts.filter(({ link }) => !link).map(({ name, text }) => [`${name}.sql`, text]),
    ),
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
  const versions = [...scripts, ...draft.functions];
  const queries = hasVariants(draft) ? [variantsItem(versions)] : versions.map(queryItem);
  const isJob = draft.isJob === true && versionsOf(draft).length > 0;
  const writes = scripts.some(({ text }) => resultsIn(text).endsInWrite);
  const sink =
    isJob || writes ? ['  sink: parquet # Each trial writes its rows to a scratch folder.'] : [];
  return [
    ...(draft.preamble ?? []),
    ...(parameters.length > 0
      ? ['# The SQL needs these. Set them here, or with --param.', `# params: ${flow(blanks)}`]
      : []),
    'datasets:',
    ...indented(draft.datasets.flatMap(datasetItem)),
    ...indented(draft.tables.flatMap(tableItem)),
    'queries:',
    ...indented(queries.flatMap((query) => [...query, ...sink])),
    ...(draft.functions.length > 0 ? STACK_HINT : []),
  ];
}

const STACK_HINT = [
  '# What the code needs besides PySpark.',
  '# stack:',
  '#   spark: {pip: [NAME==VERSION], jars: ["GROUP:ARTIFACT:VERSION"]}',
];

function versionsOf({ scripts, functions }: Draft): Version[] {
  return [...scripts, ...functions];
}

export function hasVariants(draft: Draft): boolean {
  return !draft.isSuite && versionsOf(draft).length > 1;
}

function tableItem({ name, uri, format }: DraftTable): string[] {
  const s3 = [
    '# secretRef: {name: s3} # With the keys AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.',
    "# endpoint: https://s3.example.com # For a server other than Amazon's.",
  ];
  const external = [
    `uri: ${flow(uri)}`,
    ...(format ? [`format: ${format}`] : []),
    ...((format ?? uri.startsWith('file:'))
      ? []
      : ['# format: delta # Or iceberg, if it is such a table.']),
    "# where: day >= '2026-01-01' # To measure on a slice.",
    ...(uri.startsWith('s3a:') ? s3 : []),
  ];
  return [
    `- name: ${flow(name)} # Its name in SQL, and its key in \`tables\`.`,
    ...indented(['source:', ...indented(['external:', ...indented(external)])]),
  ];
}

function datasetItem({ name, file, csv, text, columns, rows, malformed }: DraftDataset): string[] {
  const hasSettings = Object.values<unknown>(csv).some((value) => value !== undefined);
  const columnItem = (column: DraftDataset['columns'][number]): string[] => {
    const { name, header, type, dateOrder, decimalMark, expr, remark } = column;
    const position = csv.header === false ? undefined : column.position;
    const from = !text && column.position === undefined && header !== name ? [header] : undefined;
    return [
      ...(position && header ? comment(`Headed ${quoted(header)}`) : []),
      ...(remark ? comment(remark.replace(/^[a-z]/, (first) => first.toUpperCase())) : []),
      `- ${flow({ name, from, position, type, dateOrder, decimalMark, expr })}`,
    ];
  };
  // The limit is just above the share of malformed rows, which may have no exact decimal form.
  const percent = malformed === 0 ? 0 : (Math.floor((10_000 * malformed) / rows) + 1) / 100;
  return [
    `- name: ${flow(name)} # Its name in SQL.`,
    ...indented([
      `source: ${flow({ file })} # Relative to this folder.`,
      ...(hasSettings ? [`csv: ${flow(csv)}`] : []),
      ...(text ? [`text: ${flow(text)} # Each column takes its value from the whole line.`] : []),
      'columns:',
      ...indented(columns.flatMap(columnItem)),
      malformed === 0
        ? '# Fail rather than leave a row out.'
        : `# Malformed rows are left out: ${formatCount(malformed)} of ${formatCount(rows)}.`,
      `clean: ${flow({ maxRejectedPercent: percent })}`,
    ]),
  ];
}

function formOf(version: Version): [field: string, value: string] {
  return 'reference' in version
    ? ['dataframe', version.reference]
    : ['sqlFile', version.link ?? `${version.name}.sql`];
}

function queryItem(version: Version): string[] {
  const { name } = version;
  const [field, value] = formOf(version);
  return [`- name: ${flow(name)}`, `  ${field}: ${flow(value)}`, ...results(name, version)];
}

function variantsItem(versions: Version[]): string[] {
  return [
    '- name: query',
    '  # Versions of one query. They must give the same answer.',
    '  variants:',
    ...versions.map(
      (each) => `    ${flow(each.name)}: ${flow(Object.fromEntries([formOf(each)]))}`,
    ),
    ...versions.slice(0, 1).flatMap((first) => results('query', first)),
  ];
}

function results(query: string, version: Version): string[] {
  const count = 'text' in version ? resultsIn(version.text).count : 1;
  const list = Array.from({ length: count }, (_, index) => ({ name: `${query}-${index + 1}` }));
  return count > 1 ? [`  results: ${flow(list)} # One for each query statement.`] : [];
}

function runSpec(draft: Draft): string[] {
  return [
    `pipelineRef: ${flow({ name: draft.name })}`,
    ...matrixLines(draft),
    ...(draft.isSuite ? ['onCellFailure: continue # The report names a query that fails.'] : []),
    '# It measures until each comparison is settled, or the budget is spent.',
    '# precisionPercent: 5',
    '# budget: 10m',
  ];
}

/** No axis is added unasked, since each one multiplies the time of every run and gate. */
function matrixLines(draft: Draft): string[] {
  const guide = '# What to vary, here or with --vary. The first value of an axis is its reference.';
  const variants = `  variant: ${flow(versionsOf(draft).map(({ name }) => name))}`;
  return hasVariants(draft)
    ? [guide, 'matrix:', variants, '  # cache: [none, memory]']
    : [guide, '# matrix:', '#   cache: [none, memory]'];
}

/** Something to run where the user brought no SQL. */
function summary({ name, columns }: Pick<DraftDataset, 'name' | 'columns'>): Script {
  const counts = columns
    .slice(0, SUMMARISED_COLUMNS)
    .map((column) => `,\n  count(\`${column.name}\`) AS with_${column.name}`);
  const resource = columns.length > 0 ? 'have a value in each column' : 'there are';
  const text = `-- How many rows ${resource}. Put your own query here.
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
