import type { Code } from '../api/code.ts';
import type { PipelineSpec } from '../api/pipeline.ts';

/** All that a user has said about a Pipeline, checked. */
export interface Inputs {
  spec: PipelineSpec;
  code: Code;
  /** A hash of the sources that are held in ConfigMaps. */
  sourceVersion: string;
}
