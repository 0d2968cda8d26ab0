import type { useLab } from './lab.ts';
import { CODE, configMap, pipelineSpec, resource, runSpec } from './specs.ts';

/** A namespace with the Pipeline `shop`, which stops after preprocess, and ways to run on it. */
export async function shopIn(
  lab: ReturnType<typeof useLab>,
  pipelineChanges: object = {},
  held: string[] = [],
) {
  const tenant = await lab.tenant();
  for (const component of held) tenant.held.add(component);
  const spec = pipelineSpec({ runThrough: 'preprocess', ...pipelineChanges });
  await tenant.apply(configMap('code', CODE), resource('Pipeline', 'shop', spec));
  return Object.assign(tenant, {
    start: (name: string, changes: object = {}) =>
      tenant.apply(resource('BenchmarkRun', name, runSpec(changes))),
    forks: () => tenant.ran.filter(({ plan }) => plan.stage === 'fork'),
  });
}
