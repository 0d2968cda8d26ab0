import { parseArgs } from 'node:util';
import { ScriptError } from '../operator/src/toolchain/messages.js';
import { messageOf } from '../operator/src/util/errors.ts';

export interface Options<Measurement> {
  json: boolean;
  /** In the order of those that are known. */
  chosen: (Measurement & { name: string })[];
}

export function parseOptions<Measurement extends { rounds: number; quickRounds?: number }>(
  args: string[],
  known: Record<string, Measurement>,
): Options<Measurement> {
  const usage = `Usage: npm run bench -- [--json] [--quick] [NAME[=ROUNDS]]...\nNames: ${Object.keys(known).join(', ')}`;
  const refuse = (problem: string) => new ScriptError(`${problem}\n${usage}`);
  let parsed;
  try {
    const options = { json: { type: 'boolean' }, quick: { type: 'boolean' } } as const;
    parsed = parseArgs({ args, options, allowPositionals: true });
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
  const { json = false, quick = false } = parsed.values;
  const chosen = Object.entries(known).flatMap(([name, each]) => {
    const usual = quick ? each.quickRounds : each.rounds;
    const isChosen = asked.size > 0 ? asked.has(name) : usual !== undefined;
    return isChosen ? { ...each, name, rounds: Number(asked.get(name) ?? usual ?? 1) } : [];
  });
  return { json, chosen };
}
