import { gzipSync } from 'node:zlib';
import pRetry from 'p-retry';
import {
  FAILURE_KEY,
  type FailureReport,
  MAX_MESSAGE_LENGTH,
  MAX_RESULT_BYTES,
  PROGRESS_KEY,
  type ProgressReport,
  REPORT_VERSION,
  RESULT_KEY,
} from '../api/report.ts';
import type { KubeClient } from '../kube/client.ts';
import { type Ref, ref } from '../kube/objects.ts';
import { messageOf } from '../util/errors.ts';
import { StageError } from './context.ts';

const PROGRESS_INTERVAL_MS = 2000;
/** Enough to outlast a restart of the API server, and a Role that has not taken effect yet. */
const RETRIES = { retries: 9, minTimeout: 100 };

/** A Job's side of its report. */
export class Reporter {
  readonly #client: KubeClient;
  readonly #report: Ref;
  #lastProgress = -Infinity;

  constructor(client: KubeClient, { namespace, name }: { namespace: string; name: string }) {
    this.#client = client;
    this.#report = ref('ConfigMap', namespace, name);
  }

  async progress(progress: Omit<ProgressReport, 'version'>): Promise<void> {
    if (performance.now() - this.#lastProgress < PROGRESS_INTERVAL_MS) return;
    this.#lastProgress = performance.now();
    const data = { [PROGRESS_KEY]: JSON.stringify({ version: REPORT_VERSION, ...progress }) };
    await this.#client.merge(this.#report, { data }).catch(() => undefined);
  }

  async result(result: object): Promise<void> {
    const packed = gzipSync(JSON.stringify(result));
    if (packed.length > MAX_RESULT_BYTES)
      throw new StageError(
        'ReportTooLarge',
        `the report has ${packed.length} bytes, past the limit of ${MAX_RESULT_BYTES}`,
      );
    await this.#deliver({ binaryData: { [RESULT_KEY]: packed.toString('base64') } });
  }

  async failure(error: unknown): Promise<void> {
    const failure: FailureReport = {
      version: REPORT_VERSION,
      reason: error instanceof StageError ? error.reason : 'StageError',
      message: messageOf(error).slice(0, MAX_MESSAGE_LENGTH),
      retryable: !(error instanceof StageError),
    };
    await this.#deliver({ data: { [FAILURE_KEY]: JSON.stringify(failure) } });
  }

  async #deliver(patch: object): Promise<void> {
    await pRetry(() => this.#client.merge(this.#report, patch), RETRIES);
  }
}
