import type { Logger } from 'pino';
import type { ProgressReport } from '../api/report.ts';
import type { Store } from './store.ts';

export interface StageContext {
  store: Store;
  log: Logger;
  /** Best effort and throttled: call it as often as there is news. */
  progress: (progress: Omit<ProgressReport, 'version'>) => Promise<void>;
}

/** A fault in the user's spec or data, which another attempt would meet again. Any other error is retried. */
export class StageError extends Error {
  readonly reason: string;

  constructor(reason: string, message: string) {
    super(message);
    this.reason = reason;
  }
}

/** Names the dataset in whatever fault of the user's `work` meets. */
export async function aboutDataset<T>(dataset: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof StageError)) throw error;
    throw new StageError(error.reason, `dataset ${dataset}: ${error.message}`);
  }
}
