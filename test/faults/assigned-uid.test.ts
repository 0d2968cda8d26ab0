import { expect, test } from 'vitest';
import { admitPods, assigning } from '../support/admission.ts';
import { useLab } from '../support/lab.ts';
import { CODE, configMap, inlineRun } from '../support/specs.ts';

const lab = useLab();

test("with podUser.assigned, every pod of a run is `restricted` and takes admission's user", async ({
  onTestFinished,
}) => {
  const tenant = await lab.tenant({ podUser: { assigned: true } });
  const { namespace } = tenant;
  const kubectl = (args: string[], stdin?: string) =>
    lab.server.kubectl(['-n', namespace, ...args], stdin);
  const user = { runAsUser: 1_000_680_000, fsGroup: 1_000_680_001 };
  const place = { namespace, address: '127.0.0.1', kubectl };
  onTestFinished(await admitPods(place, assigning(user.runAsUser, user.fsGroup)));

  const pipeline = { runThrough: 'export', stack: { spark: { historyServer: true } } };
  await tenant.apply(configMap('code', CODE), inlineRun('run', {}, pipeline));
  expect((await tenant.end('BenchmarkRun', 'run')).phase).toBe('Succeeded');
  const pods = await tenant.list('Pod');
  expect(pods.length).toBeGreaterThan(10);
  for (const { spec } of pods) expect(spec.securityContext).toMatchObject(user);
});
