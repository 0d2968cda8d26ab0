import { describe, expect, it } from 'vitest';
import { datasetSchema } from '../../../operator/src/api/dataset.ts';
import { readSpecOf } from '../../../operator/src/dataflow/reading.ts';
import {
  buildFlow,
  type Flow,
  type IngestDataset,
  type FlowStep,
} from '../../../operator/src/stages/ingest/flow.ts';

const awkward = ['${x}', '#{y}', '$${x}##{y}', 'a b+c%20', 'é日本😀', '\\u0041"\n\u0001\uffff'];

const mounted: IngestDataset['files'] = {
  in: 'mount',
  folder: '/in',
  pattern: '.',
  identifyBy: 'metadata',
};
const uploaded: IngestDataset['files'] = { in: 'hdfs', folder: '/in' };

function readSpec(settings: object) {
  return readSpecOf(datasetSchema.parse({ name: 'disks', source: { file: '.' }, ...settings }));
}

function flowOf(overrides: Partial<IngestDataset>, names = ['a.csv']): Flow {
  const read = readSpec({ columns: [{ name: 'id' }] });
  return buildFlow({
    dataset: { name: 'disks', files: mounted, read, output: '/out', ...overrides },
    files: names.map((name) => ({ name, path: `/in/${name}`, bytes: 1 })),
    webHdfs: 'http://namenode:9870',
    folder: '/draft',
  });
}

function property(flow: Flow, step: FlowStep, name: string): string {
  return flow.processors.find((processor) => processor.step === step)?.properties[name] ?? '';
}

describe('buildFlow', () => {
  it("keeps users' text out of NiFi's parameter syntax and expression language", () => {
    const columns = [{ name: 'id', from: awkward, required: true }];
    const flow = flowOf({ read: readSpec({ columns, csv: { delimiter: '#' } }) }, awkward);
    const [files, spec] = [property(flow, 'list', 'Files'), property(flow, 'convert', 'Read Spec')];

    expect(files + spec).not.toMatch(/[#$]|[^ -~]/);
    expect(JSON.parse(files)).toMatchObject(awkward.map((name) => ({ name, path: `/in/${name}` })));
    expect(JSON.parse(spec)).toEqual({ columns, delimiter: '#', header: true, text: false });
  });

  it('names outputs by position, since Spark skips files that start with _ or a dot', () => {
    expect(JSON.parse(property(flowOf({}, ['_a.csv', 'x/_a.csv']), 'list', 'Files'))).toMatchObject(
      [{ target: '/draft/part-00000.avro' }, { target: '/draft/part-00001.avro' }],
    );
  });

  it('passes on only the settings that the reader knows', () => {
    const csv = { header: false, encoding: 'latin2', nullValues: ['-'] };
    const flow = flowOf({ read: readSpec({ columns: [{ name: 'id', required: true }], csv }) });

    expect(JSON.parse(property(flow, 'convert', 'Read Spec'))).toEqual({
      columns: [{ name: 'id', from: ['id'], required: true }],
      encoding: 'latin2',
      header: false,
      text: false,
    });
  });

  it.each([
    [mounted, ''],
    [uploaded, 'http://namenode:9870'],
  ])('reads %j where it lies', (files, address) => {
    expect(property(flowOf({ files }), 'convert', 'WebHDFS Address')).toBe(address);
  });

  it('limits the queues that hold content, and never one that nothing drains', () => {
    const limited = flowOf({}).connections.filter(({ limit }) => limit.files + limit.megabytes > 0);

    expect(limited.map(({ to }) => to)).toEqual([{ step: 'put' }]);
  });
});
