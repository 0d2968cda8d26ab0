import { parseArgs } from 'node:util';
import { ScriptError } from '../operator/src/toolchain/messages.js';
import { messageOf } from '../operator/src/util/errors.ts';

export interface Options<Measurement> {
  json: boolean;
  /** In the order of those that are known. */
  chosen: (Measurement & { name: string })[];
}

export function parseOptions<Measurement extends { rounds: number }>(
  args: string[],
  known: Record<string, Measurement>,
): Options<Measurement> {
  const usage = `Usage: npm run bench -- [--json] [NAME[=ROUNDS]]...\nNames: ${Object.keys(known).join(', ')}`;
  const refuse = (problem: string) => new ScriptError(`${problem}\n${usage}`);
  let parsed;
  try {
    parsed = parseArgs({ args, options: { json: { type: 'boolean' } }, allowPositionals: true });
  } catch (error) {
    throw refuse(messageOf(error));
  }
  const asked = new Map(
    parsed.positionals.map((word) => {
      const [, name = '', rounds] = /^(\w+)(?:=([1-9]\d*))?$/.exec(word) ?? [];
      if (!Object.hasOwn(known, name)) throw refuse(`Cannot measure ${word}.`);
      return [name, rounds];
    }),
  );
  const chosen = Object.entries(known)
    .filter(([name]) => asked.size === 0 || asked.has(name))
    .map(([name, each]) => ({ ...each, name, rounds: Number(asked.get(name) ?? each.rounds) }));
  return { json: parsed.values.json ?? false, chosen };
}
