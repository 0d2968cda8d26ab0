import { REDIS_PASSWORD } from '../api/secrets.ts';
import type { KubeObject } from '../kube/objects.ts';
import { toMebibytes } from '../util/units.ts';
import { credentialEnv } from './credentials.ts';
import { probes } from './pod.ts';
import { PORTS, type Site } from './site.ts';
import { DATA_FOLDER, type Server, service, statefulSet } from './workloads.ts';

export function redisObjects(site: Site): KubeObject[] {
  const memoryMi = toMebibytes(site.stack.redis.memory);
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
      image: site.settings.images.redis,
      command: [
        'redis-server',
        ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]),
      ],
      env: [credentialEnv(site, REDIS_PASSWORD, 'redis')],
      ports: [{ name: 'redis', containerPort: PORTS.redis }],
      ...probes({ exec: { command: ['redis-cli', '-e', 'dbsize'] } }),
      cpu: '100m',
      memoryMi,
    },
  };
  return [service(site, redis), statefulSet(site, redis, site.stack.redis)];
}
