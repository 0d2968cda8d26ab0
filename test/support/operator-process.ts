import { spawn } from 'node:child_process';
import { freePort } from './api-server.ts';

/** The operator as its image runs it. The caller kills it. */
export async function spawnOperator(kubeconfig: string, settings: object) {
  const healthPort = await freePort();
  const env = {
    ...process.env,
    KUBECONFIG: kubeconfig,
    STAGEWATCH_SETTINGS: JSON.stringify({ ...settings, healthPort }),
  };
  const child = spawn(process.execPath, ['operator/src/main.ts'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const output = child.stdout.toArray();
  return {
    child,
    address: `http://127.0.0.1:${healthPort}`,
    /** Its log, once it has exited. */
    log: async () =>
      (await output)
        .join('')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
  };
}
