import { randomUUID } from 'node:crypto';
import { toTimestamp } from '../util/time.ts';
import type { KubeClient } from './client.ts';
import { type KubeObject, typeOf } from './objects.ts';

export interface Notice {
  type: 'Normal' | 'Warning';
  reason: string;
  message: string;
}

const MAX_MESSAGE_LENGTH = 1024;

export async function recordEvent(
  client: KubeClient,
  about: KubeObject,
  notice: Notice,
): Promise<void> {
  const { name, namespace, uid } = about.metadata;
  const now = toTimestamp(new Date());
  await client.create({
    ...typeOf('Event'),
    metadata: { namespace, name: `stagewatch-${randomUUID()}` },
    involvedObject: { apiVersion: about.apiVersion, kind: about.kind, name, namespace, uid },
    ...notice,
    message: notice.message.slice(0, MAX_MESSAGE_LENGTH),
    source: { component: 'stagewatch' },
    firstTimestamp: now,
    lastTimestamp: now,
    count: 1,
  });
}
