import { relative, resolve } from 'node:path';
import { formatCount } from '../../util/numbers.ts';
import type { Suite } from '../../toolchain/tpc.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import { findFiles } from '../../util/files.ts';
import type { Draft, DraftDataset } from '../init/draft.ts';
import { checkTargetFolder, writeStudy } from '../init/folder.ts';
import { readFunctions } from '../init/functions.ts';
import { linked } from '../init/links.ts';
import { datasetNames, studyName } from '../init/names.ts';
import { renderOverview } from '../init/overview.ts';
import type { Hints, SampledFile } from '../init/reader.ts';
import { adapt, readScripts, scriptsIn } from '../init/scripts.ts';
import { parametersIn, studyFiles } from '../init/study-files.ts';
import { makeSuite } from '../init/suite.ts';
import { survey } from '../init/survey.ts';
import { isTable, readTables, tableAt } from '../init/tables.ts';
import type { Locale } from '../init/types.ts';
import { type Outcome, success, type Terminal } from '../terminal.ts';

const MAX_DATASETS = 32;
const MAX_VARIANTS = 16;
const MAX_SCALE = 100_000;

export interface InitOptions extends Hints, Locale {
  sql?: string[];
  python?: string[];
  table?: string[];
  link?: boolean;
  queries?: string;
  suite?: Suite;
  scale?: number;
}

/** `paths` are the files, folders or globs, and then the study's folder. */
export async function init(
  paths: string[],
  given: InitOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const [named, folder = ''] = [paths.slice(0, -1), paths.at(-1)];
  const options = checked(named, given);
  await checkTargetFolder(folder, named);
  const { suite, isSuite, originals } = await readQueries(folder, options, terminal);
  const python = await readFunctions(
    options.python ?? [],
    originals.map(({ name }) => name),
  );
  const { datasets, tables } = await readData(suite?.tables ?? named, folder, options, terminal);
  const scripts = originals.map((script) => adapt(script, { datasets, tables }));
  const kind = {
    isSuite,
    isJob: !isSuite && options.table !== undefined,
    preamble: suite?.preamble,
  };
  const copied = { name: studyName(folder), datasets, tables, scripts, ...python, ...kind };
  const { draft, links } = options.link
    ? linked(copied, originals, folder)
    : { draft: copied, links: {} };
  const texts = studyFiles(draft);
  await writeStudy(folder, texts, links);

  const warnings = [
    ...(suite ? [suite.notice] : []),
    ...warningsOf(draft),
    ...scripts.flatMap((script) => script.warnings),
  ];
  const written = { folder, files: Object.keys({ ...texts, ...links }), warnings };
  const json = {
    ...written,
    datasets: Object.fromEntries(datasets.map((dataset) => [dataset.name, described(dataset)])),
    tables: Object.fromEntries(tables.map(({ name, uri }) => [name, uri])),
    warnings: warnings.map((message) => ({ reason: 'Init', message })),
  };
  return success(json, (style) => renderOverview(draft, written, style));
}

async function readQueries(folder: string, options: InitOptions, terminal: Terminal) {
  if (options.suite) terminal.progress(`generating ${options.suite}`);
  const suite = options.suite && (await makeSuite(options.suite, options.scale ?? 1, folder));
  const queries = suite?.queries ?? options.queries;
  const isSuite = queries !== undefined;
  const originals = await readScripts(isSuite ? scriptsIn(queries) : (options.sql ?? []), !isSuite);
  return { suite, isSuite, originals };
}

async function readData(
  origins: string[],
  folder: string,
  options: InitOptions,
  terminal: Terminal,
): Promise<Pick<Draft, 'datasets' | 'tables'>> {
  const names = datasetNames(origins);
  const tables = readTables(options.table, names);
  const texts: { name: string; origin: string; files: SampledFile[] }[] = [];
  for (const [index, origin] of origins.entries()) {
    const name = names[index] ?? '';
    if (await isTable(origin)) tables.push(tableAt(name, origin, origin));
    else texts.push({ name, origin, files: await filesOf(origin) });
  }
  const datasets: DraftDataset[] = [];
  for (const { name, origin, files } of texts) {
    const topic = `reading ${origin}`;
    terminal.progress(topic);
    const found = await survey(origin, files, options, (rows) =>
      terminal.progress(topic, `${formatCount(rows)} rows`),
    );
    const file = relative(resolve(folder), resolve(origin)).replace(/^~/, './~');
    datasets.push({ name, origin, file, ...found });
  }
  return { datasets, tables };
}

function checkSuite(origins: string[], { suite, scale }: InitOptions): void {
  if (suite && origins.length > 0)
    throw new UsageError('--suite makes its own data, so name only the folder for the study');
  if (scale !== undefined && !(suite && scale > 0 && scale <= MAX_SCALE))
    throw new UsageError(`--scale: needs --suite, and a number above 0, up to ${MAX_SCALE}`);
}

function checked(origins: string[], options: InitOptions): InitOptions {
  const { table = [], sql = [], python = [] } = options;
  checkSuite(origins, options);
  if ((origins.length + table.length === 0 && !options.suite) || origins.includes(''))
    throw new UsageError('name a file, and then a folder for the study: init data.csv study');
  if (sql.length + python.length > MAX_VARIANTS)
    throw new UsageError(`--sql and --python: a query has at most ${MAX_VARIANTS} variants`);
  if (origins.length + table.length > MAX_DATASETS)
    throw new UsageError(
      `each file becomes a dataset, and a study has at most ${MAX_DATASETS}. For files that are ` +
        "one table, give their folder or a glob in quotes: 'logs/*.csv'",
    );
  if (options.header === false && options.headerLine !== undefined)
    throw new UsageError('--header-line cannot go with --no-header');
  // A tab is hard to type.
  return /^(\\t|tab)$/.test(options.delimiter ?? '') ? { ...options, delimiter: '\t' } : options;
}

async function filesOf(origin: string): Promise<SampledFile[]> {
  const found = await findFiles(process.cwd(), origin).catch((error: unknown) => {
    throw new UsageError(`${origin}: ${messageOf(error)}`);
  });
  if (found.length === 0) throw new UsageError(`no file matches ${origin}`);
  return found.map(({ name, path }) => ({ name: name.startsWith('..') ? path : name, path }));
}

const PYTHON_NOTE =
  'a function is called as f(spark, tables, params) and returns its DataFrame; ' +
  'any write that is left in it really executes, on every trial';

function warningsOf(draft: Draft): string[] {
  return [
    ...draft.datasets.flatMap(({ name: dataset, columns, warnings }) => [
      ...warnings,
      ...columns.flatMap(({ name, remark = '', needsAttention }) =>
        needsAttention ? [`${dataset}.${name}: ${remark}`] : [],
      ),
    ]),
    ...(draft.functions.length > 0 ? [PYTHON_NOTE] : []),
    ...parametersIn(draft).map(
      (name) => `the SQL needs :${name}; give --param ${name}=VALUE, or set it under params`,
    ),
  ];
}

function described({ rows, malformed, columns }: DraftDataset): object {
  return {
    read: rows,
    malformed,
    columns: columns.map(({ remark, needsAttention, ...column }) => column),
  };
}
