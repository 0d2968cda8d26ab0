/** Checks a study under its overrides without reading any data, which may be large. */
import { type Dataset, isInPlace } from '../../api/dataset.ts';
import { withHome } from '../../local/uploads.ts';
import { messageOf, UsageError } from '../../util/errors.ts';
import { findFiles } from '../../util/files.ts';
import { located, noting } from '../errors.ts';
import { nearFile } from './near-file.ts';
import { type Overrides, pairsOf, type ReadyStudy, withOverrides } from './overrides.ts';
import { readStudy, type Study } from './study.ts';

const UNREAD = { upload: { digest: '0'.repeat(64) } };

/** Every problem is reported before the first file is hashed. */
export async function readReadyStudy(folder: string, overrides: Overrides): Promise<ReadyStudy> {
  const study = await readStudy(folder);
  await checkStudy(study, overrides);
  return withOverrides(study, overrides);
}

/** The study as it would run, but for the digests of its local files. */
export async function checkStudy(study: Study, overrides: Overrides): Promise<Study> {
  const { pipeline, folder } = study;
  const data = pairsOf('--data', 'DATASET=PATH', overrides.data);
  const problems: string[] = [];
  const datasets: Dataset[] = [];
  for (const [index, dataset] of pipeline.spec.datasets.entries()) {
    if (isInPlace(dataset)) {
      datasets.push(dataset);
      continue;
    }
    const given = data.filter(([name]) => name === dataset.name);
    const { file } = dataset.source;
    for (const [, path] of given)
      problems.push(...(await unmatched(`dataset ${dataset.name}`, process.cwd(), path)));
    if (given.length === 0 && file !== undefined)
      problems.push(
        ...located(pipeline, await unmatched(`spec.datasets[${index}].source.file`, folder, file)),
      );
    datasets.push(
      given.length > 0 || file !== undefined ? { ...dataset, source: UNREAD } : dataset,
    );
  }
  const others = data.filter(
    ([name]) => !datasets.some((dataset) => dataset.name === name && !isInPlace(dataset)),
  );
  const checked = await noting(problems, () =>
    withOverrides(
      { ...study, pipeline: { ...pipeline, spec: { ...pipeline.spec, datasets } } },
      { ...overrides, data: others.map((pair) => pair.join('=')) },
    ),
  );
  if (!checked || problems.length > 0) throw new UsageError(...problems);
  return checked;
}

async function unmatched(field: string, base: string, pattern: string): Promise<string[]> {
  const path = withHome(pattern);
  try {
    const found = await findFiles(base, path);
    return found.length > 0 ? [] : [`${field}: no file matches ${pattern}${nearFile(base, path)}`];
  } catch (error) {
    return [`${field}: ${messageOf(error)}`];
  }
}
