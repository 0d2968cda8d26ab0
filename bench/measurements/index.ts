import type { Measurement, StackMeasurement } from '../measurement.ts';
import { check } from './check.ts';
import { compare, listing } from './compare.ts';
import { ingest } from './ingest.ts';
import { operator } from './operator.ts';
import { pin } from './pin.ts';
import { preprocess } from './preprocess.ts';
import { rerun } from './rerun.ts';
import { run } from './run.ts';
import { scale } from './scale.ts';
import { small } from './small.ts';
import { start } from './start.ts';
import { trial } from './trial.ts';
import { tune } from './tune.ts';
import { verdict } from './verdict.ts';
import { view } from './view.ts';

/** By the names that `npm run bench` takes, in the order that they run. */
export const measurements: Record<string, Measurement | StackMeasurement> = {
  start,
  trial,
  run,
  rerun,
  scale,
  verdict,
  check,
  compare,
  listing,
  view,
  pin,
  tune,
  small,
  preprocess,
  ingest,
  operator,
};
