/** What the schema cannot say: whether a Pipeline's parts agree with each other and with its code. */
import { checkCode, codeUses } from './check-code.ts';
import { checkBuckets, checkExternal } from './check-external.ts';
import { checkJobs } from './check-jobs.ts';
import { apisOf, type Code, defaultForms, hasCode, variantForms } from './code.ts';
import { type Column, columnsOf, type Dataset, isInPlace, PLAIN_LAYOUT } from './dataset.ts';
import { member, unknownAmong, unknownItems } from './parse.ts';
import type { PipelineSpec } from './pipeline.ts';
import { type Query, resultsOf } from './query.ts';
import { checkConf } from './spark-settings.ts';

/** Through these, a pod could ask for no AppArmor or seccomp profile. */
const SECURITY_ANNOTATION = /\.security\.(alpha|beta)\.kubernetes\.io\//;

export function checkPipeline(spec: PipelineSpec, code: Code): string[] {
  const { hdfs, spark } = spec.stack;
  const results = spec.queries.flatMap(resultsOf).map(({ name }) => name);
  const tooManyCopies = (hdfs.replication ?? 1) > hdfs.datanodes;
  return [
    ...repeated(
      'spec.datasets',
      lowerCaseNames(spec.datasets),
      'differs from another name only in case',
    ),
    ...spec.datasets.flatMap((dataset, index) => checkDataset(`spec.datasets[${index}]`, dataset)),
    ...checkBuckets(spec.datasets),
    ...checkLayouts(spec),
    ...checkJobs(spec),
    ...spec.queries.flatMap((query, index) => checkQuery(`spec.queries[${index}]`, query, spec)),
    ...repeated('spec.queries', results, 'names more than one result'),
    ...Object.keys(spec.stack.pods.annotations ?? {})
      .filter((key) => SECURITY_ANNOTATION.test(key))
      .map(
        (key) =>
          `${member('spec.stack.pods.annotations', key)}: would change the pods' confinement`,
      ),
    ...checkConf('spec.stack.spark.conf', spark.conf),
    ...(tooManyCopies ? ['spec.stack.hdfs.replication: must not exceed datanodes'] : []),
    ...(spark.scratchStorageClassName && !spark.scratch
      ? ['spec.stack.spark.scratchStorageClassName: needs scratch, which gives the size']
      : []),
    ...checkCode(codeUses(spec, code), code),
  ];
}

function checkDataset(field: string, dataset: Dataset): string[] {
  const { source, decrypt } = dataset;
  const columns = columnsOf(dataset);
  const problems = [
    ...(source.file
      ? [
          'source.file: only the stagewatch CLI can upload a file; with kubectl, use volume or configMap',
        ]
      : []),
    ...(decrypt && source.generate ? ['decrypt: generated rows are not encrypted; remove it'] : []),
    ...checkExternal(dataset),
    ...(dataset.text ? checkText(dataset) : []),
    ...repeated('columns', lowerCaseNames(columns), 'differs from another name only in case'),
    ...columns.flatMap((column, index) =>
      [...checkNumber(column), ...checkDate(column), ...checkPlace(column)].map(
        (problem) => `columns[${index}].${problem}`,
      ),
    ),
  ];
  return problems.map((problem) => `${field}.${problem}`);
}

function checkText(dataset: Dataset): string[] {
  const { csv } = dataset;
  return [
    ...setAmong(csv, 'delimiter', 'header', 'escape', 'keepBlankLines').map(
      (key) => `csv.${key}: cannot go with text, which reads each line whole`,
    ),
    ...setAmong(csv, 'encoding').map((key) => `csv.${key}: with text, set text.encoding instead`),
    ...columnsOf(dataset).flatMap((column, index) =>
      setAmong(column, 'from', 'position').map(
        (key) =>
          `columns[${index}].${key}: cannot go with text, where every column gets the whole line`,
      ),
    ),
  ];
}

function checkNumber(column: Column): string[] {
  const { type, min = -Infinity, max = Infinity } = column;
  const isNumber = ['int', 'long', 'double', 'decimal'].includes(type);
  return [
    ...(isNumber ? [] : setAmong(column, 'min', 'max', 'decimalMark')).map(
      (key) => `${key}: needs a number, and the type is ${type}`,
    ),
    ...(min > max ? ['min: is greater than max'] : []),
  ];
}

function checkDate(column: Column): string[] {
  const { type, formats, dateOrder } = column;
  const isDate = ['date', 'timestamp'].includes(type);
  return [
    ...(isDate ? [] : setAmong(column, 'formats', 'dateOrder')).map(
      (key) => `${key}: needs a date or timestamp, and the type is ${type}`,
    ),
    ...(formats && dateOrder ? ['dateOrder: cannot go with formats, which give the order'] : []),
  ];
}

function checkPlace({ from, position }: Column): string[] {
  return from && position ? ['position: cannot go with from; set one of them'] : [];
}

function setAmong<T>(fields: T, ...keys: (keyof T & string)[]): string[] {
  return keys.filter((key) => fields[key] !== undefined);
}

function checkLayouts({ layouts, datasets }: PipelineSpec): string[] {
  return layouts.flatMap((layout, index) => {
    const field = `spec.layouts[${index}]`;
    const by = (layout.bucket ?? layout.repartition)?.by;
    const byField = `${field}.${layout.bucket ? 'bucket' : 'repartition'}.by`;
    return [
      ...(layout.name === PLAIN_LAYOUT
        ? [`${field}.name: ${PLAIN_LAYOUT} is the layout that every dataset has`]
        : []),
      ...unknownItems(`${field}.datasets`, layout.datasets, namesOf(datasets)),
      ...datasets
        .filter(({ name }) => layout.datasets.includes(name))
        .flatMap((dataset) =>
          isInPlace(dataset)
            ? `${field}.datasets: ${dataset.name} is read in place, so it is never stored in a layout`
            : unknownItems(
                byField,
                by,
                namesOf(columnsOf(dataset)),
                `, among the columns of ${dataset.name}`,
              ),
        ),
    ];
  });
}

function checkQuery(field: string, query: Query, spec: PipelineSpec): string[] {
  const variants = Object.keys(query.variants ?? {}).map(
    (name) => [member(`${field}.variants`, name), variantForms(query, name) ?? {}] as const,
  );
  const formless = [[field, defaultForms(query)] as const, ...variants].filter(
    ([, forms]) => !hasCode(forms),
  );
  return [
    ...formless.map(([where]) => `${where}: set sql, sqlFile, dataframe, rdd or submit`),
    ...variants.flatMap(([where, { tables = {} }]) =>
      unknownAmong(`${where}.tables`, Object.entries(tables).flat(), namesOf(spec.datasets)),
    ),
    ...unknownAmong(`${field}.api`, query.api && [query.api], apisOf(defaultForms(query))),
    ...unknownItems(`${field}.hintDatasets`, query.hintDatasets, namesOf(spec.datasets)),
    ...checkConf(`${field}.conf`, query.conf),
    ...checkPartitioning(field, query),
  ];
}

function checkPartitioning(field: string, query: Query): string[] {
  const partitioned = resultsOf(query).filter(({ partitionBy }) => partitionBy?.length);
  if (partitioned.length > 0 && query.sink !== 'parquet')
    return [`${field}.sink: is ${query.sink}, but partitionBy needs parquet`];
  return partitioned.flatMap(({ name, columns, partitionBy }) =>
    columns
      ? unknownAmong(`${field}.partitionBy, among the columns of ${name}`, partitionBy, columns)
      : [],
  );
}

export function namesOf(items: { name: string }[]): string[] {
  return items.map(({ name }) => name);
}

/** Spark ignores case in the names of views and columns. */
function lowerCaseNames(items: { name: string }[]): string[] {
  return namesOf(items).map((name) => name.toLowerCase());
}

export function repeated(field: string, values: string[], complaint: string): string[] {
  const again = new Set(values.filter((value, index) => values.indexOf(value) !== index));
  return [...again].map((value) => `${field}: ${value} ${complaint}`);
}
