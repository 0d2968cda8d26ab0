import { REDIS_PASSWORD } from '../../api/secrets.ts';
import type { KubeObject } from '../../kube/objects.ts';
import { toMebibytes } from '../../util/units.ts';
import { PORTS, type StackContext } from './context.ts';
import { credentialEnv } from './credentials.ts';
import { probes } from './pod.ts';
import { DATA_FOLDER, type Server, service, statefulSet } from './workloads.ts';

export function redisObjects(context: StackContext): KubeObject[] {
  const memoryMi = toMebibytes(context.stack.redis.memory);
  const options = {
    dir: DATA_FOLDER,
    appendonly: 'yes',
    appendfsync: 'always',
    save: '',
    requirepass: `$(${REDIS_PASSWORD})`,
    // Refuse a write, rather than be killed for it.
    maxmemory: `${Math.ceil(memoryMi / 2)}mb`,
  };
  const redis: Server = {
    component: 'redis',
    main: {
      image: context.settings.images.redis,
      command: [
        'redis-server',
        ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]),
      ],
      env: [credentialEnv(context, REDIS_PASSWORD, 'redis')],
      ports: [{ name: 'redis', containerPort: PORTS.redis }],
      ...probes({ exec: { command: ['redis-cli', '-e', 'dbsize'] } }),
      cpu: '100m',
      memoryMi,
    },
  };
  return [service(context, redis), statefulSet(context, redis, context.stack.redis)];
}
