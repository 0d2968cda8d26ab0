import { randomBytes } from 'node:crypto';
import { hasStatus, type KubeClient } from './client.ts';
import type { KubeObject } from './objects.ts';

/** Creates the Secret with a random value for each key, unless it exists. */
export async function generateSecret(
  client: KubeClient,
  secret: KubeObject,
  keys: readonly string[],
): Promise<void> {
  const stringData = Object.fromEntries(keys.map((key) => [key, randomBytes(32).toString('hex')]));
  try {
    await client.create({ ...secret, immutable: true, stringData });
  } catch (error) {
    if (hasStatus(error, 409)) return;
    // A full quota refuses before the name is looked at, so this Secret may be what fills it.
    if (!hasStatus(error, 403) || !error.message.includes('exceeded quota')) throw error;
  }
}
