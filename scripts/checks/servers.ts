import { buildServerImages, withRoomForServers } from '../servers/surroundings.ts';
import { expectSuccess, npmProgram, type Checks } from './check.ts';

export const servers: Checks = {
  async 'server tests'() {
    await buildServerImages();
    await expectSuccess(
      await withRoomForServers([npmProgram('vitest'), 'run', '--project=servers']),
    );
  },
};
