/** Gives a study the sources that exist without a cluster. */
import { Readable } from 'node:stream';
import { pathOfKey } from '../api/code.ts';
import type { Dataset } from '../api/dataset.ts';
import { outputFolder } from '../api/layout.ts';
import { receiveUpload } from '../stages/gateway.ts';
import { markerOf } from '../stages/store.ts';
import { UsageError } from '../util/errors.ts';
import type { LocalRuntime } from './runtime.ts';
import type { LocalStudy } from './study.ts';
import { describeUpload, type Upload, uploadStream } from './uploads.ts';

export function refuseClusterSources({ pipeline, configMaps }: LocalStudy): void {
  const problems = pipeline.spec.datasets.flatMap(({ name, source: { volume, configMap } }) => {
    const isHere =
      !volume && (!configMap || configMaps[configMap.name]?.[configMap.key] !== undefined);
    const source = volume ? 'a volume' : 'a ConfigMap that kustomization.yaml does not make';
    return isHere
      ? []
      : `dataset ${name}: --local cannot reach ${source}; give its files with --data ${name}=PATH`;
  });
  if (problems.length > 0) throw new UsageError(...problems);
}

/** Copies the user's files into the work folder, as an upload does, and returns the datasets that read them. */
export async function localDatasets(runtime: LocalRuntime, study: LocalStudy): Promise<Dataset[]> {
  const datasets: Dataset[] = [];
  for (const upload of study.uploads) await copyIn(runtime, upload);
  for (const dataset of study.pipeline.spec.datasets) {
    const { configMap, revision } = dataset.source;
    if (!configMap) {
      datasets.push(dataset);
      continue;
    }
    const content = Buffer.from(study.configMaps[configMap.name]?.[configMap.key] ?? '', 'base64');
    const folder = await runtime.putFiles({ [configMap.key]: content });
    const upload = await describeUpload(dataset.name, folder, [pathOfKey(configMap.key)]);
    await copyIn(runtime, upload);
    datasets.push({ ...dataset, source: { upload: { digest: upload.digest }, revision } });
  }
  return datasets;
}

async function copyIn({ files }: LocalRuntime, upload: Upload): Promise<void> {
  if (await markerOf(files, outputFolder('uploads', upload.digest))) return;
  await receiveUpload(files, Readable.from(uploadStream(upload)), () => undefined);
}
