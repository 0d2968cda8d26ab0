import manifest from '../../../package.json' with { type: 'json' };

export const STAGEWATCH_VERSION = manifest.version;
