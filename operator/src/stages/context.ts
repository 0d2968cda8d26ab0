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
