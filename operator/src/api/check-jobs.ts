/** Whether a Pipeline's jobs and jars can be run as they are written. */
import { allForms } from './check-code.ts';
import { apisOf, variantForms } from './code.ts';
import { externalOf } from './dataset.ts';
import { uploadIn } from './layout.ts';
import { fieldAt, unknownAmong } from './parse.ts';
import type { PipelineSpec } from './pipeline.ts';
import { type Forms, isJob, type Query } from './query.ts';
import { checkConf } from './spark-settings.ts';
import { isPlainPath, placeholdersOf, type Submit } from './submit.ts';

const OF_A_QUERY_ALONE = ['api', 'results', 'partitionBy', 'hintDatasets'] as const;

export function checkJobs(spec: PipelineSpec): string[] {
  const needsData = spec.queries.length === 0 || !spec.queries.every(isJob);
  return [
    ...(needsData && spec.datasets.length === 0
      ? ['spec.datasets: add one; only a Pipeline whose queries are all `submit` needs none']
      : []),
    ...spec.queries.flatMap((query, index) => [
      ...checkKind(`spec.queries[${index}]`, query),
      ...checkSlices(`spec.queries[${index}]`, query, spec),
    ]),
    ...allForms(spec).flatMap(({ path, forms: { submit } }) =>
      submit ? checkSubmit(fieldAt([...path, 'submit']), submit, spec) : [],
    ),
    ...checkJars('spec.stack.spark.jars', spec.stack.spark.jars, spec),
  ];
}

export function checkJars(
  field: string,
  jars: string[] | undefined,
  { uploads = [] }: PipelineSpec,
): string[] {
  return (jars ?? []).flatMap((jar, index) => {
    if (isPlainPath(jar))
      return `${field}[${index}]: only the stagewatch CLI can upload ${jar}; with kubectl, give a URL`;
    const digest = uploadIn(jar);
    return digest && !uploads.includes(digest)
      ? `${field}[${index}]: is not among the Pipeline's uploads`
      : [];
  });
}

function checkKind(field: string, query: Query): string[] {
  if (!isJob(query))
    return query.writes ? [`${field}.writes: needs submit; a query returns its results`] : [];
  const isMixed = [query, ...Object.values(query.variants ?? {})].some(
    (forms) => apisOf(forms).length > 0,
  );
  const unused = OF_A_QUERY_ALONE.filter((key) => query[key] !== undefined);
  return [
    ...(isMixed ? [`${field}: a job is compared only with jobs, so give it submit alone`] : []),
    ...[...unused, ...(query.sink === 'collect' ? [] : ['sink'])].map(
      (key) => `${field}.${key}: cannot go with submit, as a job does its own writing`,
    ),
  ];
}

/** A job gets only a table's URI or name. */
function checkSlices(field: string, query: Query, { datasets }: PipelineSpec): string[] {
  const variants = Object.keys(query.variants ?? {}).map((name) => variantForms(query, name) ?? {});
  const read = [query, ...variants].flatMap(({ submit, tables }: Forms) =>
    datasets
      .filter(({ name }) => submit && placeholdersOf(submit).includes(`datasets.${name}`))
      .map(({ name }) => tables?.[name] ?? name),
  );
  return datasets.flatMap((dataset) => {
    const { where, version } = externalOf(dataset) ?? {};
    return read.includes(dataset.name) && (where ?? version)
      ? `${field}: a job would read all of ${dataset.name} as it is now, whatever its where or version`
      : [];
  });
}

function checkSubmit(field: string, submit: Submit, spec: PipelineSpec): string[] {
  const known = [
    ...spec.datasets.map(({ name }) => `datasets.${name}`),
    ...Object.keys(spec.params ?? {}).map((key) => `params.${key}`),
  ];
  return [
    ...checkConf(`${field}.conf`, submit.conf),
    ...unknownAmong(`${field}.args`, placeholdersOf(submit), known),
    ...(submit.upload && !spec.uploads?.includes(submit.upload)
      ? [`${field}.upload: is not among the Pipeline's uploads`]
      : []),
  ];
}
