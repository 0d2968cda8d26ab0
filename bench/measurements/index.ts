import type { Measurement } from '../measurement.ts';
import { ingest } from './ingest.ts';

/** By the names that `npm run bench` takes, in the order that they run. */
export const measurements: Record<string, Measurement> = { ingest };
