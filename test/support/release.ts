/** What release 0.1.0 left in test/releases. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { membersOf } from './public-names.ts';

export const RELEASE = join(import.meta.dirname, '../releases/0.1.0');

export const releasedJson = (name: string) => JSON.parse(readFileSync(join(RELEASE, name), 'utf8'));

export const releasedList = (name: string) =>
  readFileSync(join(RELEASE, name), 'utf8').trim().split('\n');

/** Names may be added, so only those that are gone count. */
export function expectNoneGone(released: string[], current: string[]) {
  expect(released.length).toBeGreaterThan(0);
  expect(released.filter((line) => !current.includes(line))).toEqual([]);
}

/** Holds a command's JSON against the members that the release printed for it. */
export function expectReleasedMembers(command: string, json: object) {
  const released = releasedList('json-members.txt').filter((line) =>
    line.startsWith(`${command}.`),
  );
  expectNoneGone(released, membersOf(json, command));
}
