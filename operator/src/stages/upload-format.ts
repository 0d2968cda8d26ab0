/**
 * An upload on the wire: the manifest as one line of JSON, then each file's bytes in that order.
 * The gateway acknowledges with the count of bytes that it has taken, which paces the sender.
 */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { MARKER_FILE } from '../api/layout.ts';

const relativeName = z
  .string()
  .refine(
    (name) =>
      name !== MARKER_FILE && name.split('/').every((part) => !['', '.', '..'].includes(part)),
    'must stay inside the upload',
  );

export const uploadManifestSchema = z.array(
  z.object({ name: relativeName, bytes: z.int().min(0), sha256: z.string() }),
);

export type UploadManifest = z.infer<typeof uploadManifestSchema>;

export function uploadDigest(manifest: UploadManifest): string {
  const text = JSON.stringify(manifest.map(({ name, sha256 }) => [name, sha256]));
  return createHash('sha256').update(text).digest('hex');
}
