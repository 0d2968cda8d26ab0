/** The replies are those of a real HDFS whose datanode's volume was full. */
import { expect, test } from 'vitest';
import { StageError } from '../../../operator/src/stages/context.ts';
import { WebHdfs } from '../../../operator/src/stages/webhdfs.ts';
import { messageOf } from '../../../operator/src/util/errors.ts';
import { type Handler, startServer } from '../../support/web-server.ts';

const REMEDY = 'If it is full, raise stack.hdfs.datanodes';

const refusal =
  (message: string): Handler =>
  (_request, response) =>
    void response.writeHead(403).end(JSON.stringify({ RemoteException: { message } }));

async function errorOfWriting(onDatanode: Handler) {
  const datanode = await startServer(onDatanode);
  const namenode = await startServer(
    (_request, response) => void response.end(JSON.stringify({ Location: datanode.url })),
  );
  return new WebHdfs(namenode.url).write('/file', 'text').catch((error: unknown) => error);
}

test.for([
  'Failed to find datanode, suggest to check cluster health. excludeDatanodes=null',
  'File /file could only be written to 0 of the 1 minReplication nodes.',
  'All datanodes [DatanodeInfoWithStorage[127.0.0.1:9866,DS-1,DISK]] are bad. Aborting...',
])('"%s" comes with what to do, and may be retried', async (message) => {
  const error = await errorOfWriting(refusal(message));
  expect(messageOf(error)).toContain(REMEDY);
  expect(messageOf(error)).toContain(message);
  expect(error).not.toBeInstanceOf(StageError);
});

test('so does a datanode that hangs up in mid-file', async () => {
  expect(messageOf(await errorOfWriting(({ socket }) => void socket.destroy()))).toContain(REMEDY);
});

test('another refusal is not put down to a full disk', async () => {
  const message = messageOf(await errorOfWriting(refusal('Name node is in safe mode.')));
  expect(message).toContain('safe mode');
  expect(message).not.toContain(REMEDY);
});
