import pRetry from 'p-retry';
import { pause } from '../../util/time.ts';
import { StageError } from '../context.ts';

const MAX_TRIES = 10;
const FIRST_DELAY_SECONDS = 1;
const DELAY_GROWTH = 1.5;
const LONGEST_DELAY_SECONDS = 64;
const LONGEST_RETRY_AFTER_SECONDS = 900;

/** A fault of a server or of the network, which another try may not meet. */
export class TransientError extends Error {
  /** How long the server asked us to wait. */
  readonly retryAfterSeconds?: number;

  constructor(message: string, retryAfterSeconds?: number) {
    super(message);
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

export function unavailable(message: string): StageError {
  return new StageError('SourceUnavailable', message);
}

export type Pause = (seconds: number, why: string) => Promise<void>;

export function waitTelling(progress: (news: { message: string }) => Promise<void>): Pause {
  return async (seconds, why) => {
    await progress({ message: `${why}; trying again in ${Math.ceil(seconds)} s` });
    await pause(seconds * 1000);
  };
}

/** Backs off as Backblaze asks, which suits any other server too. */
export function retrying<T>(attempt: () => Promise<T>, wait: Pause): Promise<T> {
  return pRetry(attempt, {
    retries: MAX_TRIES - 1,
    // The wait is ours, since a server may set its length.
    minTimeout: 0,
    onFailedAttempt: async ({ error, attemptNumber: tries, retriesLeft }) => {
      if (!(error instanceof TransientError)) throw error;
      const backOff = FIRST_DELAY_SECONDS * DELAY_GROWTH ** (tries - 1);
      const seconds = error.retryAfterSeconds ?? Math.min(backOff, LONGEST_DELAY_SECONDS);
      if (retriesLeft === 0) throw unavailable(`${error.message}; gave up after ${tries} tries`);
      if (seconds > LONGEST_RETRY_AFTER_SECONDS)
        throw unavailable(`${error.message}, and asks to wait ${seconds} s`);
      await wait(seconds, error.message);
    },
  });
}
