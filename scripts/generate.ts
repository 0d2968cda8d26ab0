import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { generatedFiles } from './generated/files.ts';

for await (const { path, content } of generatedFiles()) {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, content);
}
