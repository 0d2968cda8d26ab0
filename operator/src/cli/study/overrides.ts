/** Applies --data, --rows, --param and --query to a study, and checks what comes of it. */
import { checkPipeline, namesOf } from '../../api/check-pipeline.ts';
import { type Dataset, isInPlace } from '../../api/dataset.ts';
import { problemAt, reroot, unknownAmong } from '../../api/parse.ts';
import { describeUpload, type Upload } from '../../local/uploads.ts';
import { UsageError } from '../../util/errors.ts';
import { refuse, refuseFlags } from '../errors.ts';
import { JobFiles } from './job-files.ts';
import type { Study } from './study.ts';
import { tableFormatAt, tableUri } from './table-uri.ts';

export interface Overrides {
  data?: string[];
  rows?: string[];
  param?: string[];
  query?: string[];
}

export interface ReadyStudy extends Study {
  uploads: Upload[];
}

export async function withOverrides(study: Study, overrides: Overrides): Promise<ReadyStudy> {
  const spec = {
    ...study.pipeline.spec,
    datasets: resized(study.pipeline.spec.datasets, overrides.rows),
  };
  const data = pairsOf('--data', 'DATASET=PATH', overrides.data);
  const params = Object.fromEntries(pairsOf('--param', 'KEY=VALUE', overrides.param));
  const unmentioned = Object.keys(params).filter((key) => !isMentioned(study, key));
  const named = data.map(([name]) => name);
  refuseFlags(
    unknownAmong(['--data'], named, namesOf(spec.datasets)),
    unknownAmong(['--query'], overrides.query, namesOf(spec.queries)),
    unknownAmong(['--param'], unmentioned, Object.keys(spec.params ?? {})),
  );

  const uploads: Upload[] = [];
  const datasets: Dataset[] = [];
  for (const dataset of spec.datasets) {
    const given = data.filter(([name]) => name === dataset.name).map(([, path]) => path);
    if (isInPlace(dataset)) {
      datasets.push(moved(dataset, given));
      continue;
    }
    const upload = await uploadOf(study, dataset, given);
    if (upload) uploads.push(upload);
    const source = upload && {
      upload: { digest: upload.digest },
      revision: dataset.source.revision,
    };
    datasets.push(source ? { ...dataset, source } : dataset);
  }
  const queries = spec.queries.filter(({ name }) => overrides.query?.includes(name) ?? true);
  const files = new JobFiles();
  const chosen = { ...spec, datasets, queries, params: { ...spec.params, ...params } };
  const changed = await files.ofPipeline(chosen, study.folder, study.code);
  // --query drops queries, so each gets its index in the file back.
  // Going from the last to the first moves no problem twice.
  const problems = queries.reduceRight(
    (all, query, at) =>
      reroot(all, ['spec', 'queries', spec.queries.indexOf(query)], ['spec', 'queries', at]),
    checkPipeline(changed, study.code),
  );
  refuse(study.pipeline, problems);
  return {
    ...study,
    pipeline: { ...study.pipeline, spec: changed },
    uploads: [...uploads, ...files.uploads],
  };
}

function resized(datasets: Dataset[], values: string[] | undefined): Dataset[] {
  const sizes = new Map(pairsOf('--rows', 'DATASET=COUNT', values));
  const generated = namesOf(datasets.filter(({ source }) => source.generate));
  refuseFlags(
    unknownAmong(['--rows'], [...sizes.keys()], generated, 'among generated datasets'),
    [...sizes]
      .filter(([, rows]) => !/^\d{1,15}$/.test(rows))
      .map(([name, rows]) => problemAt([`--rows ${name}=${rows}`], 'give a whole number')),
  );
  return datasets.map((dataset) => {
    const [{ source }, rows] = [dataset, sizes.get(dataset.name)];
    if (!source.generate || rows === undefined) return dataset;
    return {
      ...dataset,
      source: { ...source, generate: { ...source.generate, rows: Number(rows) } },
    };
  });
}

/** A table that is read in place is never uploaded: --data says where else it lies. */
function moved(dataset: Dataset, [place, ...more]: string[]): Dataset {
  const { name, source } = dataset;
  if (place === undefined) return dataset;
  if (!source.external) throw new UsageError(`--data ${name}: its catalog says where it lies`);
  if (more.length > 0) throw new UsageError(`--data ${name}: a table has one folder or URI`);
  const uri = tableUri(`--data ${name}`, place);
  const { where, version } = source.external;
  const format = tableFormatAt(uri) ?? source.external.format;
  const external = { ...(uri.startsWith('s3a:') && source.external), uri, format, where, version };
  return { ...dataset, source: { ...source, external } };
}

async function uploadOf(
  { folder }: Study,
  { name, source }: Dataset,
  given: string[],
): Promise<Upload | undefined> {
  if (given.length > 0) return describeUpload(name, process.cwd(), given);
  return source.file === undefined ? undefined : describeUpload(name, folder, [source.file]);
}

/** A parameter needs no default, but one that nothing mentions is a typo. */
function isMentioned({ code, pipeline }: Study, key: string): boolean {
  const texts = [...Object.values(code), JSON.stringify(pipeline.spec.queries)];
  return texts.some((text) =>
    [`:${key}`, `{${key}}`, `{params.${key}}`, `"${key}"`, `'${key}'`].some((use) =>
      text.includes(use),
    ),
  );
}

export function pairsOf(flag: string, shape: string, values: string[] = []): [string, string][] {
  return values.map((value) => {
    const at = value.indexOf('=');
    if (at < 1) throw new UsageError(`${flag} ${value}: write it as ${shape}`);
    return [value.slice(0, at), value.slice(at + 1)];
  });
}
