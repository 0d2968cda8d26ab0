/** A Secret's value reaches a stage as a variable of its process, and is written nowhere. */
import type { Dataset } from './dataset.ts';
import type { B2Source, ExternalSource, SecretKey, Source } from './source.ts';

export const SECRET_PREFIX = 'STAGEWATCH_SECRET_';

/** redis-cli reads this too, so `kubectl exec` needs no password. */
export const REDIS_PASSWORD = 'REDISCLI_AUTH';

export const NIFI_TOKEN = 'STAGEWATCH_NIFI_TOKEN';

export function secretVariable({ name, key }: SecretKey): string {
  return `${SECRET_PREFIX}${name}__${key}`.toUpperCase().replace(/\W/g, '_');
}

export function b2Credentials({ secretRef: { name } }: B2Source): [id: SecretKey, key: SecretKey] {
  return [
    { name, key: 'keyId' },
    { name, key: 'applicationKey' },
  ];
}

/** The access key's ID and the key itself. Unlike other credentials, these go to Spark. */
export function s3Credentials({ secretRef }: ExternalSource): SecretKey[] {
  if (!secretRef) return [];
  return ['AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY'].map((key) => ({ ...secretRef, key }));
}

/** What it takes to download a source. */
export function credentialsOf({ http, b2 }: Source): SecretKey[] {
  if (b2) return b2Credentials(b2);
  return http?.secretRef ? [http.secretRef] : [];
}

export function secretsOf({ source, decrypt }: Dataset): SecretKey[] {
  return [...credentialsOf(source), ...(decrypt ? [decrypt.secretRef] : [])];
}
