import { parseArgs } from 'node:util';
import { messageOf } from '../operator/src/util/errors.ts';
import { ScriptError } from '../scripts/bootstrap/messages.js';

export interface Options<Measurement> {
  json: boolean;
  rounds?: number;
  chosen: [name: string, Measurement][];
}

export function parseOptions<Measurement>(
  args: string[],
  known: Record<string, Measurement>,
): Options<Measurement> {
  const usage = `Usage: npm run bench -- [--json] [--rounds N] [${Object.keys(known).join('|')}]...`;
  const refuse = (problem: string) => new ScriptError(`${problem}\n${usage}`);
  const options = { json: { type: 'boolean' }, rounds: { type: 'string' } } as const;
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw refuse(messageOf(error));
  }
  const { values, positionals: names } = parsed;
  const unknown = names.find((name) => !Object.hasOwn(known, name));
  if (unknown !== undefined) throw refuse(`There is no measurement called ${unknown}.`);
  if (values.rounds !== undefined && !/^[1-9]\d*$/.test(values.rounds)) {
    throw refuse(`--rounds takes a whole number from 1, not ${values.rounds}.`);
  }
  return {
    json: values.json ?? false,
    rounds: values.rounds === undefined ? undefined : Number(values.rounds),
    chosen: Object.entries(known).filter(([name]) => names.length === 0 || names.includes(name)),
  };
}
