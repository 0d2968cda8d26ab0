import { join } from 'node:path';
import { dump } from 'js-yaml';
import { customResourceDefinition, KIND_DEFINITIONS } from '../../operator/src/api/crd.ts';
import { pathWith } from '../../operator/src/toolchain/paths.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import { kubernetesClients } from '../tools/kubernetes.ts';
import { allInOne } from './all-in-one.ts';
import { commandReference } from './command-reference.ts';
import { fieldReference } from './field-reference.ts';
import { jsonSchemas } from './json-schemas.ts';
import { NAMESPACE_OWNER_ROLE } from './namespace-owner.ts';
import { runnerPlan } from './runner-plan.ts';

const ROOT = join(import.meta.dirname, '../..');
const NAMESPACE = 'stagewatch-system';
const NOTICE = 'Written by `npm run generate`. Do not edit.';

export interface GeneratedFile {
  path: string;
  content: string;
}

/** Every committed file that follows from others. */
export async function* generatedFiles(): AsyncGenerator<GeneratedFile> {
  for (const kind of KIND_DEFINITIONS) {
    const definition = customResourceDefinition(kind);
    for (const folder of ['crds', 'charts/stagewatch/definitions']) {
      yield yamlFile(`${folder}/${definition.spec.names.plural}.yaml`, toYaml([definition]));
    }
  }
  for (const [name, schema] of Object.entries(jsonSchemas())) {
    const content = `${JSON.stringify({ $comment: NOTICE, ...schema }, undefined, 2)}\n`;
    yield { path: join(ROOT, `schemas/${name}.json`), content };
  }
  yield {
    path: join(ROOT, 'runner/stagewatch_runner/plan.py'),
    content: `# ${NOTICE}\n${runnerPlan()}`,
  };
  const namespace = { apiVersion: 'v1', kind: 'Namespace', metadata: { name: NAMESPACE } };
  const operator = await renderChart('--set=installCRDs=false', '--skip-tests');
  yield yamlFile('manifests/operator.yaml', toYaml([namespace]) + operator);
  yield yamlFile(
    'manifests/cluster-admin.yaml',
    toYaml([...KIND_DEFINITIONS.map(customResourceDefinition), NAMESPACE_OWNER_ROLE]) +
      (await renderChart('--show-only=templates/user-roles.yaml')),
  );
  const study = 'manifests/disk-failures';
  yield yamlFile(`${study}/all-in-one.yaml`, toYaml(await allInOne(join(ROOT, study))));
  for (const [page, text] of Object.entries({
    fields: fieldReference(),
    commands: commandReference(),
  }))
    yield { path: join(ROOT, `docs/${page}.md`), content: `<!-- ${NOTICE} -->\n\n${text}` };
}

function yamlFile(path: string, yaml: string): GeneratedFile {
  return { path: join(ROOT, path), content: `# ${NOTICE}\n${yaml}` };
}

function toYaml(documents: object[]): string {
  // The trip through JSON drops undefined values, and the sharing that YAML would write as anchors.
  const plain = JSON.parse(JSON.stringify(documents)) as unknown[];
  return plain.map((document) => dump(document, { lineWidth: -1 })).join('---\n');
}

async function renderChart(...flags: string[]): Promise<string> {
  const chart = join(ROOT, 'charts/stagewatch');
  const command = ['helm', 'template', 'stagewatch', chart, '-n', NAMESPACE, ...flags] as const;
  return `${(await capture(command, { env: { PATH: pathWith(await kubernetesClients()) } })).trim()}\n`;
}
