/** The real Redis as a plain process, with the command and the variables of its pod. */
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { exportResults, lastExport } from '../../operator/src/stages/export.ts';
import { condaEnvironment } from '../../operator/src/toolchain/conda.js';
import { capture } from '../../operator/src/toolchain/run.ts';
import { freePort } from '../support/api-server.ts';
import { LOOPBACK, resolved, startProcess } from '../support/container.ts';
import { useLab } from '../support/lab.ts';
import { shopIn } from '../support/runs.ts';
import { folderWith } from '../support/study-folder.ts';

const lab = useLab();
const alone = { concurrent: false };

test(
  "Redis admits only the stack's Jobs, and keeps their results when it is killed",
  alone,
  async () => {
    const PATH = `${join(await condaEnvironment('redis', ['redis-server=8.8.0']), 'bin')}:${process.env.PATH}`;
    const shop = await shopIn(lab, { runThrough: 'export' });
    await shop.end('Pipeline', 'shop');
    const [container] = (await shop.pod('redis')).spec.containers;
    const { env, command } = await resolved(shop, container);
    const redis = { host: LOOPBACK, port: await freePort() };
    const here = ['--bind', LOOPBACK, '--port', String(redis.port)];
    command[command.indexOf('--dir') + 1] = folderWith({});
    const [cli, ...readiness] = container.readinessProbe.exec.command;
    const ask = (variables: object, ...args: string[]) =>
      capture([cli, '-p', String(redis.port), ...args], { env: { PATH, ...variables } });
    const start = async () => {
      const server = startProcess([...command, ...here], { ...env, PATH });
      await shop.until(() => ask(env, ...readiness));
      return server;
    };
    const actAs = async (stage: string) => {
      const { pod, plan } = shop.ran.find((attempt) => attempt.plan.stage === stage)!;
      vi.unstubAllEnvs();
      for (const [name, value] of Object.entries(
        (await resolved(shop, pod.spec.containers[0])).env,
      ))
        vi.stubEnv(name, value);
      return plan;
    };

    const server = await start();
    await expect(ask({}, ...readiness)).rejects.toThrow('exit code 1');
    expect(await ask({}, 'get', 'total')).toContain('NOAUTH');
    const plan = await actAs('export');
    const store = { fs: { read: async () => Readable.from([Buffer.from('{"total":7}\n')]) } };
    await exportResults({ ...plan, redis }, { store } as never);

    await server.kill();
    await start();
    expect(await ask(env, 'get', 'total')).toBe('[{"total":7}]\n');
    await actAs('probe');
    expect(await lastExport(redis)).toMatchObject({ fingerprint: plan.fingerprint });
    await actAs('ingest');
    await expect(lastExport(redis)).rejects.toThrow('NOAUTH');
  },
);

test(
  'each stack has passwords of its own, which outlast the operator and are made again if lost',
  alone,
  async () => {
    const [shop, other] = [await shopIn(lab), await shopIn(lab)];
    await Promise.all([shop.end('Pipeline', 'shop'), other.end('Pipeline', 'shop')]);
    const [[secret], [another]] = [await shop.list('Secret'), await other.list('Secret')];
    expect(atob(secret.data.redis)).toMatch(/^[0-9a-f]{64}$/);
    expect(another.data.redis).not.toBe(secret.data.redis);
    expect(await shop.kubectl('get', 'stagewatch,all,cm', '-o', 'json')).not.toContain(
      atob(secret.data.redis),
    );

    await shop.restartOperator(() =>
      shop.kubectl('delete', 'sts/shop-redis', '--cascade=foreground'),
    );
    await shop.pod('redis');
    expect(await shop.list('Secret')).toEqual([secret]);

    shop.held.add('redis');
    await shop.kubectl('delete', `secret/${secret.metadata.name}`, 'pod/shop-redis-0');
    const message = `secret "${secret.metadata.name}" not found`;
    await shop.cannotStart(await shop.pod('redis'), 'CreateContainerConfigError', message);
    await shop.until(async () => expect(await shop.list('Secret')).toHaveLength(1));
  },
);
