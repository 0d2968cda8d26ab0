import type { Measurement } from '../measurement.ts';
import { ingest } from './ingest.ts';
import { operator } from './operator.ts';

/** By the names that `npm run bench` takes, in the order that they run. */
export const measurements: Record<string, Measurement> = { ingest, operator };
