import { secretVariable } from '../../api/secrets.ts';
import type { SecretKey } from '../../api/source.ts';
import { StageError } from '../context.ts';

export function describeSecret({ name, key }: SecretKey): string {
  return `key ${key} of Secret ${name}`;
}

/** Without the line break that an editor or `echo` leaves. No message may quote the value. */
export function secretValue(secret: SecretKey): string {
  const variable = secretVariable(secret);
  const value = process.env[variable]?.trim();
  if (!value)
    throw new StageError(
      'BadSecret',
      `${describeSecret(secret)} is empty or missing; with --local, set the variable ${variable}`,
    );
  if (/[^ -~]/.test(value))
    throw new StageError('BadSecret', `${describeSecret(secret)} must be one line of ASCII`);
  return value;
}
