import { randomBytes } from 'node:crypto';
import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { rename, rm, stat, writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { encrypted, KEY_SHAPE, parseKey } from '../../util/encryption.ts';
import { UsageError } from '../../util/errors.ts';
import { shellQuoted } from '../program.ts';
import { readText } from '../study/documents.ts';
import { type Outcome, success } from '../terminal.ts';

const NEW_KEY_BYTES = 32;

export interface EncryptOptions {
  to?: string;
  keyFile?: string;
}

/** The key comes from a file, since a command line is there for every user of the machine to see. */
export async function encrypt(file: string, options: EncryptOptions): Promise<Outcome> {
  const { to = `${file}.enc`, keyFile = `${file}.key` } = options;
  if (!(await stat(file).catch(() => undefined))?.isFile())
    throw new UsageError(`${file}: is not a file`);
  if (existsSync(to))
    throw new UsageError(`${to}: already exists; remove it, or name another file with --to`);
  const isNewKey = options.keyFile === undefined && !existsSync(keyFile);
  if (isNewKey)
    await writeFile(keyFile, `${randomBytes(NEW_KEY_BYTES).toString('hex')}\n`, {
      flag: 'wx',
      mode: 0o600,
    });
  const key = parseKey((await readText(keyFile)).trim());
  if (!key) throw new UsageError(`${keyFile}: must hold ${KEY_SHAPE}`);

  const draft = `${to}.${process.pid}.part`;
  try {
    await pipeline(
      encrypted(createReadStream(file), key),
      createWriteStream(draft, { flags: 'wx' }),
    );
    await rename(draft, to);
  } finally {
    await rm(draft, { force: true });
  }
  const lines = [
    `Wrote ${to}, with the ${isNewKey ? 'new ' : ''}key in ${keyFile}. To read it, put the key in a Secret:`,
    `  kubectl create secret generic data-key --from-file=key=${shellQuoted(keyFile)}`,
    'and give the dataset:',
    '  decrypt: { secretRef: { name: data-key, key: key } }',
  ];
  return success({ file: to, keyFile }, () => `${lines.join('\n')}\n`);
}
