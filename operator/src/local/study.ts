import type { Code } from '../api/code.ts';
import type { PipelineSpec } from '../api/pipeline.ts';
import type { Upload } from './uploads.ts';

/** What local mode needs of a study folder. */
export interface LocalStudy {
  folder: string;
  pipeline: { metadata: { name: string }; spec: PipelineSpec };
  code: Code;
  /** Base64 by key, by name. */
  configMaps: Record<string, Record<string, string>>;
  uploads: Upload[];
}
