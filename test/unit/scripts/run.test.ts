import { readFileSync, rmSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { step } from '../../../operator/src/toolchain/messages.js';
import { capture, run } from '../../../operator/src/toolchain/run.ts';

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

function watchStderr() {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  return () => write.mock.calls.map(([text]) => text).join('');
}

test('a step hides what its tools print, unless it fails', async () => {
  const said = watchStderr();
  await step('Counting', () => run(['seq', '100']));
  await expect(step('Falling', () => run(['sh', '-c', 'seq 100; exit 1']))).rejects.toThrow();
  const [, log] = /^==> Counting\n==> Falling\n.*Its log, (.*), ends:\n76\n/.exec(said());
  expect(readFileSync(log, 'utf8').split('\n')).toHaveLength(101);
  rmSync(log);
});

test.each([
  [59, '==> Waiting\n'],
  [61, '==> Waiting\n==> Waiting: done in 61 s\n'],
])('a step of %d s prints %j', async (seconds, lines) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const said = watchStderr();
  await step('Waiting', () => vi.advanceTimersByTimeAsync(seconds * 1000));
  expect(said()).toBe(lines);
});
