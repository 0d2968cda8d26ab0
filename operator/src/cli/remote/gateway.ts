/** Moves files to and from a Pipeline's HDFS, through `exec` in its gateway pod. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { PassThrough, type Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Exec, type V1Status } from '@kubernetes/client-node';
import { GATEWAY, STAGE_COMMAND } from '../../cluster/stack/gateway.ts';
import { MAIN_CONTAINER } from '../../cluster/stack/pod.ts';
import type { KubeClient } from '../../kube/client.ts';
import type { KubeObject } from '../../kube/objects.ts';
import { type Upload, uploadStream } from '../../local/uploads.ts';
import { hashFile } from '../../util/files.ts';
import { lines } from '../../util/lines.ts';
import { podsFor, runningPod } from './pods.ts';

/** The library's exec has no back-pressure, so no more than this is sent unacknowledged. */
const WINDOW_BYTES = 8 * 1024 * 1024;

export interface Gateway {
  client: KubeClient;
  pipeline: KubeObject;
}

export async function upload(
  gateway: Gateway,
  files: Upload,
  onProgress: (bytes: number) => void,
): Promise<void> {
  const [stdin, stdout] = [new PassThrough(), new PassThrough()];
  const send = async (): Promise<void> => {
    const acknowledgements = lines(stdout);
    let [sent, received] = [0, 0];
    const chunks = uploadStream(files);
    // The manifest is not acknowledged.
    stdin.write((await chunks.next()).value);
    for await (const chunk of chunks) {
      stdin.write(chunk);
      sent += chunk.length;
      while (sent - received > WINDOW_BYTES) {
        const next = await acknowledgements.next();
        if (next.done) return;
        received = Number(next.value);
        onProgress(received);
      }
    }
  };
  await Promise.all([exec(gateway, ['upload'], stdout, stdin), send()]);
}

/** The files' contents, one after another. */
export async function fetchFiles(gateway: Gateway, files: string[]): Promise<Buffer> {
  const stdout = new PassThrough();
  const [checksum, content] = await Promise.all([
    exec(gateway, ['fetch', ...files], stdout, null),
    buffer(stdout),
  ]);
  verify(checksum, createHash('sha256').update(content).digest('hex'));
  return content;
}

/** Copies a file of any size to this machine. */
export async function download(gateway: Gateway, file: string, to: string): Promise<void> {
  const stdout = new PassThrough();
  const [checksum] = await Promise.all([
    exec(gateway, ['fetch', file], stdout, null),
    pipeline(stdout, createWriteStream(to)),
  ]);
  verify(checksum, await hashFile(to));
}

/** The gateway's stderr ends with the checksum of what it sent. */
function verify(stderr: string, sha256: string): void {
  if (!stderr.endsWith(sha256)) throw new Error('the results were damaged on their way from HDFS');
}

/** Returns the command's stderr. */
async function exec(
  { client, pipeline: owner }: Gateway,
  args: string[],
  stdout: PassThrough,
  stdin: Readable | null,
): Promise<string> {
  const { namespace, name } = owner.metadata;
  const pod = runningPod(await podsFor(client, owner), GATEWAY);
  if (!pod) throw new Error(`Pipeline/${name} has no running gateway pod`);

  const stderr = new PassThrough();
  const ended = Promise.withResolvers<V1Status>();
  const socket = await new Exec(client.config)
    .exec(
      namespace,
      pod.metadata.name,
      MAIN_CONTAINER,
      [...STAGE_COMMAND, ...args],
      stdout,
      stderr,
      stdin,
      false,
      ended.resolve,
    )
    .catch((event: unknown) => {
      throw new Error(`cannot exec in Pod/${pod.metadata.name}: ${(event as Error).message}`);
    });
  const lost = (): V1Status => ({ message: 'the connection was lost' });
  const { status, message = '' } = await Promise.race([
    ended.promise,
    once(socket, 'close').then(lost, lost),
  ]);
  socket.terminate();
  stdout.end();
  const errors = await text(stderr.end());
  if (status !== 'Success')
    throw new Error(
      `${args[0] ?? ''} through Pod/${pod.metadata.name} failed: ${errors.trim() || message}`,
    );
  return errors;
}
