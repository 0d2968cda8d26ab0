import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CODE, pipelineSpec, resource, runSpec } from './specs.ts';

/** A folder that lasts for one test. An object is written as JSON, which is YAML. */
export function folderWith(files: Record<string, string | Buffer | object>): string {
  const folder = mkdtempSync(join(tmpdir(), 'stagewatch-study-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    const isText = typeof content === 'string' || Buffer.isBuffer(content);
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isText ? content : JSON.stringify(content));
  }
  return folder;
}

export function studyFolder(files: Parameters<typeof folderWith>[0] = {}): string {
  return folderWith({
    ...CODE,
    'pipeline.yaml': resource('Pipeline', 'shop', pipelineSpec()),
    'benchmark.yaml': resource('BenchmarkRun', 'shop', runSpec()),
    ...files,
  });
}
