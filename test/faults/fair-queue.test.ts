/** One operator for all namespaces, with one turn. */
import { expect, test } from 'vitest';
import { pause } from '../../operator/src/util/time.ts';
import { useLab } from '../support/lab.ts';
import { CODE, configMap, inlineRun } from '../support/specs.ts';

const lab = useLab({ controllers: ['resourcequota'] });

async function twoTenants(settings: object = {}) {
  const tenants = [await lab.bareTenant(), await lab.bareTenant()];
  for (const tenant of tenants) await tenant.apply(configMap('code', CODE));
  const lease = { namespace: 'default', name: tenants[0].namespace };
  return [...tenants, lab.operatorFor('', { settings: { ...settings, lease } })];
}

test(
  '300 runs that their quota refuses hold up no other namespace',
  { concurrent: false },
  async () => {
    const [stuck, healthy, operator] = await twoTenants();
    await stuck.limitTo({ pods: '0' });
    const patient = { timeouts: { start: '999999h' } };
    await stuck.apply(
      ...Array.from({ length: 300 }, (_, at) => inlineRun(`run${1000 + at}`, {}, patient)),
    );
    await stuck.waiting('BenchmarkRun', 'run1000', 'PodRefused');

    await healthy.apply(inlineRun('run'));
    expect((await healthy.end('BenchmarkRun', 'run')).phase).toBe('Succeeded');
    // The same run has the turn again, so the others have made no stacks.
    await stuck.waiting('BenchmarkRun', 'run1000', 'PodRefused');
    expect(await stuck.list('Pipeline')).toHaveLength(1);
    await operator.stop();
    await stuck.kubectl('delete', 'swr', '--all', '--wait=false');
  },
);

test(
  'past maxTurn, a run gives way between forks, and fails if one fork outlasts it',
  { concurrent: false },
  async () => {
    const [long, other, operator] = await twoTenants({ maxTurn: '20s' });
    long.held.add('fork');
    await long.apply(inlineRun('run', { forks: 3 }));
    await long.attempt('fork');
    await other.apply(inlineRun('run'));
    expect((await long.end('BenchmarkRun', 'run')).failure).toMatchObject({
      reason: 'TurnExceeded',
    });
    expect((await other.end('BenchmarkRun', 'run')).phase).toBe('Succeeded');

    await long.apply(inlineRun('many', { forks: 4 }));
    for (const round of [1, 2, 3, 4]) {
      const fork = await long.attempt('fork');
      if (round === 1) await other.apply(inlineRun('short'));
      // Three of these outlast a turn, however fast the machine is.
      await pause(7000);
      await long.succeed(fork);
    }
    const short = await other.end('BenchmarkRun', 'short');
    const many = await long.end('BenchmarkRun', 'many');
    expect(many.forks).toMatchObject(Array(4).fill({ attempts: 1 }));
    expect(short.startTime < many.completionTime).toBe(true);
    await operator.stop();
  },
);
