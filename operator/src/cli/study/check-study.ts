/** Checks a study under its overrides without reading any data, which may be large. */
import { type Dataset, isInPlace } from '../../api/dataset.ts';
import { formatProblem, type Path, type Problem, problemAt } from '../../api/parse.ts';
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
    for (const [, pattern] of given) {
      const unread = await unmatched([`dataset ${dataset.name}`], process.cwd(), pattern);
      problems.push(...unread.map(formatProblem));
    }
    const path = ['spec', 'datasets', index, 'source', 'file'];
    if (given.length === 0 && file !== undefined)
      problems.push(...located(pipeline, await unmatched(path, folder, file)));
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

async function unmatched(path: Path, base: string, pattern: string): Promise<Problem[]> {
  const glob = withHome(pattern);
  try {
    if ((await findFiles(base, glob)).length > 0) return [];
    return [problemAt(path, `no file matches ${pattern}${nearFile(base, glob)}`)];
  } catch (error) {
    return [problemAt(path, messageOf(error))];
  }
}
