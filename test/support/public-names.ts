/** The names that a checkout makes public, each as a line of the lists in test/releases. */
import { execFile } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { load } from 'js-yaml';

const sorted = (lines: string[]) => [...new Set(lines)].sort();

/** Each field of a JSON Schema with its type, and each value of an enum. */
export function fieldsOf(schema, path: string): string[] {
  if (typeof schema !== 'object') return [];
  const { type, properties = {}, items, additionalProperties, anyOf = [], oneOf = [] } = schema;
  return [
    path,
    ...[type ?? []].flat().map((name) => `${path}: ${name}`),
    ...(schema.enum ?? []).map((value) => `${path} = ${value}`),
    ...Object.entries(properties).flatMap(([name, field]) => fieldsOf(field, `${path}.${name}`)),
    ...fieldsOf(items, `${path}[]`),
    ...fieldsOf(additionalProperties, `${path}.*`),
    ...[...anyOf, ...oneOf].flatMap((choice) => fieldsOf(choice, path)),
    // A typed field needs no second line.
  ].filter((line) => line !== path || !type);
}

/** Each member of a value, at any depth. */
export function membersOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return sorted(value.flatMap((item) => membersOf(item, `${path}[]`)));
  return Object.entries(value instanceof Object ? value : {}).flatMap(([name, member]) => [
    `${path}.${name}`,
    ...membersOf(member, `${path}.${name}`),
  ]);
}

export function crdsOf(checkout: string) {
  const files = globSync(join(checkout, 'charts/stagewatch/definitions/*.yaml'));
  return files.map((file) => load(readFileSync(file, 'utf8')).spec);
}

export function crdFields(checkout: string): string[] {
  return sorted(
    crdsOf(checkout).flatMap(({ group, names, versions }) => [
      ...[names.plural, ...names.shortNames, ...names.categories].map(
        (name) => `${names.kind} as ${name}.${group}`,
      ),
      ...versions.flatMap(({ name, schema }) =>
        fieldsOf(schema.openAPIV3Schema, `${name} ${names.kind}`),
      ),
    ]),
  );
}

export function chartValues(checkout: string): string[] {
  const read = (name: string) => readFileSync(join(checkout, 'charts/stagewatch', name), 'utf8');
  return sorted([
    ...membersOf(load(read('values.yaml')), 'values'),
    ...fieldsOf(JSON.parse(read('values.schema.json')), 'schema'),
  ]);
}

/** Each command, flag and choice, as `--help` has them. */
export async function cliFlags(main: string): Promise<string[]> {
  const help = async (...args: string[]) =>
    (await promisify(execFile)(process.execPath, [main, ...args, '--help'])).stdout;
  const entriesOf = (text: string, ...titles: string[]) =>
    text
      .split('\n\n')
      .filter((section) => titles.some((title) => section.startsWith(`${title}:`)))
      .flatMap((section) => section.split(/\n {2}(?=\S)/).slice(1));
  const namesIn = (text: string, command: string) =>
    entriesOf(text, 'Arguments', 'Options').flatMap((entry) => {
      const names = entry.split(/ {2}| [<[]/)[0].split(', ');
      const choices = /choices:((\s+"[^"]+",?)+)/.exec(entry)?.[1].match(/[\w-]+/g) ?? [];
      const flags = names.filter((name) => name.startsWith('-'));
      const words = [...flags, ...choices.map((choice) => `${names.at(-1)} = ${choice}`)];
      return words.map((word) => `${command} ${word}`);
    });

  const top = await help();
  const lines = namesIn(top, 'stagewatch');
  const commands = entriesOf(top, 'Commands').map((entry) => entry.split(' ')[0]);
  for (const command of commands.filter((name) => name !== 'help'))
    lines.push(...namesIn(await help(command), `stagewatch ${command}`));
  return sorted(lines);
}
