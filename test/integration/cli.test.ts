/** The commands that look at a cluster. What needs a kubelet is in test/e2e. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startStagewatch } from '../support/cli.ts';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';
import { pipelineSpec, resource } from '../support/specs.ts';
import { studyFolder } from '../support/study-folder.ts';
import type { Tenant } from '../support/tenant.ts';

const lab = useLab();

function cliIn({ namespace, server }: Tenant) {
  const start = (...args: string[]) =>
    startStagewatch([...args, '-n', namespace], { KUBECONFIG: server.kubeconfig });
  return { start, run: (...args: string[]) => start(...args).ended };
}

// A study's folder is tied to the current test, which concurrent ones would confuse.
test(
  'an interrupted bench says how to come back, and that gives its report',
  { concurrent: false },
  async () => {
    const tenant = await lab.tenant();
    const cli = cliIn(tenant);
    const spec = pipelineSpec({ runThrough: 'preprocess' });
    const study = studyFolder({ 'pipeline.yaml': resource('Pipeline', 'shop', spec) });
    tenant.held.add('fork');
    const bench = cli.start('bench', study);
    await tenant.until(() => expect(bench.output.stderr).toContain('fork 1 of 3'));
    const { exitCode, stderr } = await bench.interrupt();
    expect(exitCode).toBe(130);
    const [, name] = /come back to it: stagewatch status --watch (shop-\w+) -n test-/.exec(stderr)!;
    expect((await cli.run('status', 'shop')).stdout).toMatch(/: Running\n.*Progress: 0\/3 forks/s);

    tenant.held.clear();
    const watched = await cli.run('status', '--watch', name);
    expect(watched).toMatchObject({
      exitCode: 0,
      stdout: expect.stringMatching(/: use sql\n.*\n {2}sql .* 4\.0x faster/),
    });

    const file = join(study, 'trials.csv');
    await cli.run('report', 'shop', '--to', file);
    expect(readFileSync(file, 'utf8').match(/,timed,/g)).toHaveLength(2 * 3 * 3);
    expect((await cli.run('status')).stdout).toMatch(new RegExp(`${name} +Succeeded +3/3 forks`));
  },
);

test('a failure is explained, and its log outlives the pod', async () => {
  const tenant = await shopIn(lab);
  const cli = cliIn(tenant);
  tenant.held.add('fork');
  await tenant.start('broken');
  const attempt = await tenant.attempt('fork');
  await tenant.fail(attempt, { reason: 'QueryFailed', message: 'job.py:2: no', retryable: false });
  await tenant.end('BenchmarkRun', 'broken');

  const status = await cli.run('status', 'broken');
  expect(status.stdout).toMatch(/Failed in benchmark\n {2}QueryFailed: job.py:2: no/);
  expect(status.stderr).toContain('For the whole log: stagewatch logs broken -n');

  await tenant.kubectl('delete', 'job', attempt.name, '--cascade=foreground');
  expect((await cli.run('logs', 'broken')).stdout).toBe('the last line of the log\n');

  expect(await cli.run('ui', 'shop', 'history')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('set stack.spark.historyServer to true'),
  });
  expect(await cli.run('report', 'brokn')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/no BenchmarkRun named brokn.*broken/),
  });
});
