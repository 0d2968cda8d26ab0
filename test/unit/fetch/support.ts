import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { pino } from 'pino';
import { vi } from 'vitest';
import { secretVariable } from '../../../operator/src/api/secrets.ts';
import { WorkFolder } from '../../../operator/src/local/work-folder.ts';
import { fetchSources } from '../../../operator/src/stages/fetch/fetch.ts';
import { probe } from '../../../operator/src/stages/probe.ts';
import { Store } from '../../../operator/src/stages/store.ts';
import { folderWith } from '../../support/study-folder.ts';

export function setSecret(name: string, data: Record<string, string>) {
  for (const [key, value] of Object.entries(data)) vi.stubEnv(secretVariable({ name, key }), value);
}

/** The probe and fetch stages, on a work folder. */
export function stagesFor(files, key?) {
  const folder = new WorkFolder(folderWith({}));
  const said: string[] = [];
  const context = {
    store: new Store(folder, '/scratch'),
    log: pino({ enabled: false }),
    progress: async ({ message }) => void said.push(message),
  };
  const identify = async () => {
    const plan = { storage: { scratch: '/scratch' }, sources: [{ dataset: 'd', files }] };
    return (await probe(plan, context)).identities.d;
  };
  return {
    identify,
    async fetch(identity?: string) {
      const dataset = {
        name: 'd',
        files,
        key,
        output: '/out',
        identity: identity ?? (await identify()),
      };
      return (await fetchSources({ datasets: [dataset] }, context)).markers['/out'];
    },
    read: (name: string) => readFileSync(folder.locate(`/out/${name}`), 'utf8'),
    isPublished: () => existsSync(folder.locate('/out')),
    storedFiles: () =>
      readdirSync(folder.root, { recursive: true, withFileTypes: true }).filter((entry) =>
        entry.isFile(),
      ),
    /** The seconds of each wait before another try. */
    waits: () =>
      said.flatMap((text) => /trying again in (\d+) s/.exec(text)?.[1] ?? []).map(Number),
    said,
  };
}
