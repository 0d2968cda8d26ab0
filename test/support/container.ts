/* eslint-disable @typescript-eslint/no-explicit-any -- tests read whatever the API server holds */
import { onTestFinished } from 'vitest';
import type { Command } from '../../operator/src/toolchain/run.ts';
import { Services } from '../../scripts/lib/services.ts';
import { folderWith } from './study-folder.ts';
import type { Tenant } from './tenant.ts';

export const LOOPBACK = '127.0.0.1';

/** A container's variables and command as a kubelet would resolve them, with loopback for the pod's address. */
export async function resolved(tenant: Tenant, container: any) {
  const env: Record<string, string> = {};
  const expand = (text: string) =>
    text.replace(/\$\((\w+)\)/g, (whole, name) => env[name] ?? whole);
  for (const {
    name,
    value = '',
    valueFrom: { secretKeyRef, fieldRef } = {} as any,
  } of container.env ?? []) {
    if (secretKeyRef)
      env[name] = atob((await tenant.get('Secret', secretKeyRef.name)).data[secretKeyRef.key]);
    else env[name] = fieldRef ? LOOPBACK : expand(value);
  }
  return { env, expand, command: (container.command ?? []).map(expand) as string[] };
}

/** Runs a server until the test ends. Only for tests that do not run concurrently. */
export function startProcess(command: string[], env: NodeJS.ProcessEnv) {
  const services = new Services(folderWith({}));
  onTestFinished(() => services.kill());
  const variables = Object.entries(env).flatMap(([name, value]) =>
    value ? `${name}=${value}` : [],
  );
  services.start(['env', ...variables, ...command] as unknown as Command);
  return services;
}
