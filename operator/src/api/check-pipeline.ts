/** What the schema cannot say: whether a Pipeline's parts agree with each other and with its code. */
import { checkCode, codeUses } from './check-code.ts';
import { checkBuckets, checkExternal } from './check-external.ts';
import { checkJobs } from './check-jobs.ts';
import { apisOf, type Code, defaultForms, hasCode, variantForms } from './code.ts';
import { type Column, columnsOf, type Dataset, isInPlace, PLAIN_LAYOUT } from './dataset.ts';
import {
  checkEach,
  gather,
  type Path,
  type Problem,
  problemAt,
  reroot,
  unknownAmong,
  unknownItems,
} from './parse.ts';
import type { PipelineSpec } from './pipeline.ts';
import { type Query, resultsOf } from './query.ts';
import { checkConf } from './spark-settings.ts';

/** Through these, a pod could ask for no AppArmor or seccomp profile. */
const SECURITY_ANNOTATION = /\.security\.(alpha|beta)\.kubernetes\.io\//;
const SAME_BUT_CASE = 'differs from another name only in case';

export function checkPipeline(spec: PipelineSpec, code: Code): Problem[] {
  const results = spec.queries.flatMap(resultsOf).map(({ name }) => name);
  return [
    ...repeated(['spec', 'datasets'], lowerCaseNames(spec.datasets), SAME_BUT_CASE),
    ...checkEach(['spec', 'datasets'], spec.datasets, checkDataset),
    ...checkBuckets(spec.datasets),
    ...checkLayouts(spec),
    ...checkJobs(spec),
    ...checkEach(['spec', 'queries'], spec.queries, (query) => checkQuery(query, spec)),
    ...repeated(['spec', 'queries'], results, 'names more than one result'),
    ...reroot(checkStack(spec.stack), ['spec', 'stack']),
    ...checkCode(codeUses(spec, code), code),
  ];
}

function checkStack({ hdfs, pods, spark }: PipelineSpec['stack']): Problem[] {
  const tooManyCopies = (hdfs.replication ?? 1) > hdfs.datanodes;
  const lacksSize = spark.scratchStorageClassName && !spark.scratch;
  return gather(
    Object.keys(pods.annotations ?? {})
      .filter((key) => SECURITY_ANNOTATION.test(key))
      .map((key) => problemAt(['pods', 'annotations', key], "would change the pods' confinement")),
    checkConf(['spark', 'conf'], spark.conf),
    tooManyCopies && problemAt(['hdfs', 'replication'], 'must not exceed datanodes'),
    lacksSize &&
      problemAt(['spark', 'scratchStorageClassName'], 'needs scratch, which gives the size'),
  );
}

function checkDataset(dataset: Dataset): Problem[] {
  const { source, decrypt } = dataset;
  const columns = columnsOf(dataset);
  return gather(
    source.file &&
      problemAt(
        ['source', 'file'],
        'only the stagewatch CLI can upload a file; with kubectl, use volume or configMap',
      ),
    decrypt &&
      source.generate &&
      problemAt(['decrypt'], 'generated rows are not encrypted; remove it'),
    checkExternal(dataset),
    dataset.text && checkText(dataset),
    repeated(['columns'], lowerCaseNames(columns), SAME_BUT_CASE),
    checkEach(['columns'], columns, checkColumn),
  );
}

function checkText(dataset: Dataset): Problem[] {
  const { csv } = dataset;
  return gather(
    setAmong(csv, 'delimiter', 'header', 'escape', 'keepBlankLines').map((key) =>
      problemAt(['csv', key], 'cannot go with text, which reads each line whole'),
    ),
    csv.encoding !== undefined &&
      problemAt(['csv', 'encoding'], 'with text, set text.encoding instead'),
    checkEach(['columns'], columnsOf(dataset), (column) =>
      setAmong(column, 'from', 'position').map((key) =>
        problemAt([key], 'cannot go with text, where every column gets the whole line'),
      ),
    ),
  );
}

function checkColumn(column: Column): Problem[] {
  const { type, min = -Infinity, max = Infinity, formats, dateOrder, from, position } = column;
  const isNumber = ['int', 'long', 'double', 'decimal'].includes(type);
  const isDate = ['date', 'timestamp'].includes(type);
  const unfit = (need: string, ...keys: (keyof Column)[]): Problem[] =>
    setAmong(column, ...keys).map((key) =>
      problemAt([key], `needs ${need}, and the type is ${type}`),
    );
  return gather(
    !isNumber && unfit('a number', 'min', 'max', 'decimalMark'),
    min > max && problemAt(['min'], 'is greater than max'),
    !isDate && unfit('a date or timestamp', 'formats', 'dateOrder'),
    formats &&
      dateOrder &&
      problemAt(['dateOrder'], 'cannot go with formats, which give the order'),
    from && position && problemAt(['position'], 'cannot go with from; set one of them'),
  );
}

function setAmong<T>(fields: T, ...keys: (keyof T & string)[]): string[] {
  return keys.filter((key) => fields[key] !== undefined);
}

function checkLayouts({ layouts, datasets }: PipelineSpec): Problem[] {
  return checkEach(['spec', 'layouts'], layouts, (layout) => {
    const by = (layout.bucket ?? layout.repartition)?.by;
    const byPath = [layout.bucket ? 'bucket' : 'repartition', 'by'];
    const checkUse = (dataset: Dataset): Problem[] => {
      const { name } = dataset;
      return isInPlace(dataset)
        ? [problemAt(['datasets'], `${name} is read in place, so it is never stored in a layout`)]
        : unknownItems(byPath, by, namesOf(columnsOf(dataset)), `among the columns of ${name}`);
    };
    return gather(
      layout.name === PLAIN_LAYOUT &&
        problemAt(['name'], `${PLAIN_LAYOUT} is the layout that every dataset has`),
      unknownItems(['datasets'], layout.datasets, namesOf(datasets)),
      datasets.filter(({ name }) => layout.datasets.includes(name)).flatMap(checkUse),
    );
  });
}

function checkQuery(query: Query, spec: PipelineSpec): Problem[] {
  const variants = Object.keys(query.variants ?? {}).map((name) => ({
    path: ['variants', name],
    forms: variantForms(query, name) ?? {},
  }));
  return [
    ...[{ path: [], forms: defaultForms(query) }, ...variants].flatMap(({ path, forms }) =>
      !hasCode(forms) ? [problemAt(path, 'set sql, sqlFile, dataframe, rdd or submit')] : [],
    ),
    ...variants.flatMap(({ path, forms: { tables = {} } }) =>
      unknownAmong([...path, 'tables'], Object.entries(tables).flat(), namesOf(spec.datasets)),
    ),
    ...unknownAmong(['api'], query.api && [query.api], apisOf(defaultForms(query))),
    ...unknownItems(['hintDatasets'], query.hintDatasets, namesOf(spec.datasets)),
    ...checkConf(['conf'], query.conf),
    ...checkPartitioning(query),
  ];
}

function checkPartitioning(query: Query): Problem[] {
  const partitioned = resultsOf(query).filter(({ partitionBy }) => partitionBy?.length);
  if (partitioned.length > 0 && query.sink !== 'parquet')
    return [problemAt(['sink'], `is ${query.sink}, but partitionBy needs parquet`)];
  return partitioned.flatMap(({ name, columns, partitionBy }) =>
    columns
      ? unknownAmong(['partitionBy'], partitionBy, columns, `among the columns of ${name}`)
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

export function repeated(path: Path, values: string[], complaint: string): Problem[] {
  const again = new Set(values.filter((value, index) => values.indexOf(value) !== index));
  return [...again].map((value) => problemAt(path, `${value} ${complaint}`));
}
