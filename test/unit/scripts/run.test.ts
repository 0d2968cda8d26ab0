import { expect, test } from 'vitest';
import { capture } from '../../../operator/src/toolchain/run.ts';

test('a command gets its input and variables, and its output is kept whole', async () => {
  const options = { stdin: 'in\n', env: { HOME: undefined, GIVEN: 'given' } };
  const output = await capture(['sh', '-c', 'cat; echo "${HOME-unset} $GIVEN"'], options);
  expect(output).toBe('in\nunset given\n');
});

test.each([
  [['no-such-program'], /^Cannot run no-such-program: .*ENOENT/],
  [['sh', '-c', 'echo why >&2; exit 3'], /ended with exit code 3\nwhy$/],
  [['sh', '-c', 'kill -KILL $$'], /ended with SIGKILL$/],
] as const)('the failure of %j says how it ended', async (command, message) => {
  await expect(capture(command)).rejects.toThrow(message);
});
