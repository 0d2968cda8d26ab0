import { join } from 'node:path';
import { readYaml } from '../../operator/src/cli/study/documents.ts';
import { readStudy } from '../../operator/src/cli/study/study.ts';

interface Document {
  spec: Record<string, unknown>;
}

/** A study as its code and one BenchmarkRun, with the Pipeline inline. */
export async function allInOne(folder: string): Promise<object[]> {
  const { code, pipeline } = await readStudy(folder);
  const [{ spec: pipelineSpec }] = (await readYaml(pipeline.file)) as [Document];
  const [run] = (await readYaml(join(folder, 'benchmark.yaml'))) as [Document];
  const { pipelineRef, ...runSpec } = run.spec;
  return [
    {
      apiVersion: 'v1',
      kind: 'ConfigMap',
      metadata: { name: pipeline.spec.code?.configMap },
      data: code,
    },
    { ...run, spec: { ...runSpec, pipeline: pipelineSpec } },
  ];
}
