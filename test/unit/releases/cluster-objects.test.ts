/** A finished run, its Pipeline and its ConfigMaps, as each release left them on a cluster. */
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Ajv } from 'ajv';
import { describe, expect, test, vi } from 'vitest';
import { forkResultSchema } from '../../../operator/src/api/report.ts';
import { jobOutcomeSchema } from '../../../operator/src/api/task.ts';
import { readSnapshot, snapshotName } from '../../../operator/src/api/run-storage.ts';
import { parseResult } from '../../../operator/src/cluster/jobs/task.ts';
import { stagewatch, startStagewatch } from '../../support/cli.ts';
import { crdsOf } from '../../support/public-names.ts';
import { expectReleasedMembers, releasedJson, RELEASES } from '../../support/release.ts';
import { folderWith } from '../../support/study-folder.ts';
import { startServer } from '../../support/web-server.ts';

const unpacked = (base64: string) =>
  JSON.parse(gunzipSync(Buffer.from(base64, 'base64')).toString());

/** A real API server would give the objects new UIDs, from which their names follow. */
async function serveObjects(items) {
  const { url } = await startServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url!, url);
    const [plural, name, part] = pathname.split('/namespaces/shop/')[1].split('/');
    const [label, value] = (searchParams.get('labelSelector') ?? '').split('=');
    const listed = items.filter(
      ({ kind, metadata }) =>
        `${kind.toLowerCase()}s` === plural && (!label || metadata.labels[label] === value),
    );
    const body = name
      ? listed.find(({ metadata }) => metadata.name === name)
      : { metadata: {}, items: listed };
    response.writeHead(body ? 200 : 404).end(part ? 'a log' : JSON.stringify(body ?? {}));
  });
  const kubeconfig = {
    clusters: [{ name: 'old', cluster: { server: url, 'insecure-skip-tls-verify': true } }],
    users: [{ name: 'old', user: {} }],
    contexts: [{ name: 'old', context: { cluster: 'old', user: 'old', namespace: 'shop' } }],
    'current-context': 'old',
  };
  return { KUBECONFIG: join(folderWith({ kubeconfig }), 'kubeconfig') };
}

describe.for(RELEASES)('%s', (release) => {
  const { items } = releasedJson(release, 'cluster-objects.json');
  const ofKind = (kind: string) => items.filter((each) => each.kind === kind);
  const configMap = (name: string) =>
    ofKind('ConfigMap').find(({ metadata }) => metadata.name === name);
  const [run] = ofKind('BenchmarkRun');

  test.for(['BenchmarkRun', 'Pipeline'])('the %s fits its CRD', (kind) => {
    const [object] = ofKind(kind);
    const { schema } = crdsOf('.')
      .find(({ names }) => names.kind === kind)
      .versions.find(({ name }) => object.apiVersion.endsWith(`/${name}`));
    const ajv = new Ajv({ strict: false, validateFormats: false });
    expect(ajv.validate(schema.openAPIV3Schema, object), ajv.errorsText()).toBe(true);
  });

  test('the snapshot opens whole', () => {
    const stored = configMap(snapshotName(run));
    expect(readSnapshot(stored)).toMatchObject(unpacked(stored.binaryData['snapshot.json.gz']));
  });

  test("each fork's report opens whole", () => {
    expect(run.status.forks).toHaveLength(3);
    for (const report of run.status.forks.map((fork) => configMap(fork.report))) {
      const result = unpacked(report.binaryData['result.json.gz']);
      expect(parseResult(report, forkResultSchema).data).toMatchObject(result);
      const outcome = JSON.parse(report.data['outcome.json']);
      expect(jobOutcomeSchema.parse(outcome)).toMatchObject(outcome);
    }
  });

  test('report gathers from them all that the release saved', async () => {
    const { json } = await stagewatch(['report', 'shop'], await serveObjects(items));
    expect(json).toMatchObject(releasedJson(release, 'run.json'));
  });

  test("report reads kubectl's JSON of the run", async () => {
    const { json } = await stagewatch(['report', join(folderWith({ 'a.json': run }), 'a.json')]);
    const { cells, comparisons, gate, forks } = run.status;
    expect(json).toMatchObject({ cells, comparisons, gate, forks });
  });

  test.for(['status', 'status shop', 'status pipeline/shop', 'logs shop redis'])(
    '%s prints every member',
    async (command) => {
      const { json } = await stagewatch(command.split(' '), await serveObjects(items));
      expectReleasedMembers(command, json, [release]);
    },
  );

  test('ui prints every member', async ({ onTestFinished }) => {
    const ui = startStagewatch(['ui', 'shop', 'hdfs', '-o', 'json'], await serveObjects(items));
    onTestFinished(async () => void (await ui.interrupt()));
    expectReleasedMembers('ui', await vi.waitFor(() => JSON.parse(ui.output.stdout), 15_000));
  });
});
