/** AES-GCM in the layout of NiFi 1's EncryptContent with a raw key: IV | "NiFiIV" | ciphertext | tag. */
import { type CipherGCMTypes, createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';

const IV_BYTES = 16;
const SEPARATOR = Buffer.from('NiFiIV');
const HEAD_BYTES = IV_BYTES + SEPARATOR.length;
const TAG_BYTES = 16;

export const KEY_SHAPE = '32, 48 or 64 hexadecimal digits';

export class DecryptionError extends Error {}

export function parseKey(hex: string): Buffer | undefined {
  return /^([0-9a-f]{16}){2,4}$/i.test(hex) ? Buffer.from(hex, 'hex') : undefined;
}

function algorithmFor(key: Buffer): CipherGCMTypes {
  return `aes-${key.length * 8}-gcm` as CipherGCMTypes;
}

export async function* encrypted(
  plain: AsyncIterable<Buffer>,
  key: Buffer,
): AsyncGenerator<Buffer> {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv(algorithmFor(key), key, iv);
  yield Buffer.concat([iv, SEPARATOR]);
  for await (const chunk of plain) yield cipher.update(chunk);
  yield Buffer.concat([cipher.final(), cipher.getAuthTag()]);
}

/** Only the end proves the rest, so nothing that this yields may be used before it has returned. */
export async function* decrypted(
  sealed: AsyncIterable<Buffer>,
  key: Buffer,
): AsyncGenerator<Buffer> {
  let decipher: ReturnType<typeof open> | undefined;
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of sealed) {
    held = Buffer.concat([held, chunk]);
    if (!decipher && held.length >= HEAD_BYTES) {
      decipher = open(held, key);
      held = held.subarray(HEAD_BYTES);
    }
    if (decipher && held.length > TAG_BYTES) {
      yield decipher.update(held.subarray(0, -TAG_BYTES));
      held = held.subarray(-TAG_BYTES);
    }
  }
  if (!decipher || held.length < TAG_BYTES)
    throw new DecryptionError('is too short to be an encrypted file');
  try {
    decipher.setAuthTag(held).final();
  } catch {
    throw new DecryptionError(
      'cannot be decrypted: the key is wrong, or the file was changed or cut off',
    );
  }
}

function open(head: Buffer, key: Buffer) {
  if (!head.subarray(IV_BYTES, HEAD_BYTES).equals(SEPARATOR))
    throw new DecryptionError(
      'is not laid out as an encrypted file; if it is plain, remove `decrypt`, and otherwise make it with `stagewatch encrypt`',
    );
  return createDecipheriv(algorithmFor(key), key, head.subarray(0, IV_BYTES));
}
