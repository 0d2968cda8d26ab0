/** Whether a Pipeline's jobs and jars can be run as they are written. */
import { allForms } from './check-code.ts';
import { apisOf, variantForms } from './code.ts';
import { externalOf } from './dataset.ts';
import { uploadIn } from './layout.ts';
import { checkEach, gather, type Problem, problemAt, reroot, unknownAmong } from './parse.ts';
import type { PipelineSpec } from './pipeline.ts';
import { everyForm, type Forms, isJob, type Query } from './query.ts';
import { checkConf } from './spark-settings.ts';
import { isPlainPath, placeholdersOf, type Submit } from './submit.ts';

const OF_A_QUERY_ALONE = ['api', 'results', 'partitionBy', 'hintDatasets'] as const;
const OF_A_JOB_ALONE = ['writes', 'allow', 'unguarded'] as const;
const NOT_UPLOADED = "is not among the Pipeline's uploads";

export function checkJobs(spec: PipelineSpec): Problem[] {
  const needsData = spec.queries.length === 0 || !spec.queries.every(isJob);
  return gather(
    needsData &&
      spec.datasets.length === 0 &&
      problemAt(
        ['spec', 'datasets'],
        'add one; only a Pipeline whose queries are all `submit` needs none',
      ),
    checkEach(['spec', 'queries'], spec.queries, (query) =>
      gather(checkKind(query), checkSlices(query, spec)),
    ),
    allForms(spec).flatMap(({ path, forms: { submit } }) =>
      submit ? reroot(checkSubmit(submit, spec), [...path, 'submit']) : [],
    ),
    reroot(checkJars(spec.stack.spark, spec), ['spec', 'stack', 'spark']),
  );
}

export function checkJars({ jars }: { jars?: string[] }, spec: PipelineSpec): Problem[] {
  return checkEach(['jars'], jars, (jar) => {
    if (isPlainPath(jar))
      return problemAt([], `only the stagewatch CLI can upload ${jar}; with kubectl, give a URL`);
    const digest = uploadIn(jar);
    return digest && !spec.uploads?.includes(digest) && problemAt([], NOT_UPLOADED);
  });
}

function checkKind(query: Query): Problem[] {
  if (!isJob(query))
    return OF_A_JOB_ALONE.filter((key) => query[key]).map((key) =>
      problemAt([key], 'needs submit; a query returns its results'),
    );
  const isMixed = everyForm(query).some((forms) => apisOf(forms).length > 0);
  const unused = OF_A_QUERY_ALONE.filter((key) => query[key] !== undefined);
  return gather(
    isMixed && problemAt([], 'a job is compared only with jobs, so give it submit alone'),
    [...unused, ...(query.sink === 'collect' ? [] : ['sink'])].map((key) =>
      problemAt([key], 'cannot go with submit, as a job does its own writing'),
    ),
  );
}

/** A job gets only a table's URI or name. */
function checkSlices(query: Query, { datasets }: PipelineSpec): Problem[] {
  const variants = Object.keys(query.variants ?? {}).map((name) => variantForms(query, name) ?? {});
  const read = [query, ...variants].flatMap(({ submit, tables }: Forms) =>
    datasets
      .filter(({ name }) => submit && placeholdersOf(submit).includes(`datasets.${name}`))
      .map(({ name }) => tables?.[name] ?? name),
  );
  return datasets.flatMap((dataset) => {
    const { where, version } = externalOf(dataset) ?? {};
    const message = `a job would read all of ${dataset.name} as it is now, whatever its where or version`;
    return read.includes(dataset.name) && (where ?? version) ? [problemAt([], message)] : [];
  });
}

function checkSubmit(submit: Submit, spec: PipelineSpec): Problem[] {
  const known = [
    ...spec.datasets.map(({ name }) => `datasets.${name}`),
    ...Object.keys(spec.params ?? {}).map((key) => `params.${key}`),
  ];
  return gather(
    checkConf(['conf'], submit.conf),
    unknownAmong(['args'], placeholdersOf(submit), known),
    submit.upload && !spec.uploads?.includes(submit.upload) && problemAt(['upload'], NOT_UPLOADED),
  );
}
