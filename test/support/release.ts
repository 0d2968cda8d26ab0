/** What the releases left in test/releases. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { membersOf } from './public-names.ts';

const FOLDER = join(import.meta.dirname, '../releases');

export const RELEASES = readdirSync(FOLDER);

export const releasedPath = (release: string, name: string) => join(FOLDER, release, name);

export const releasedJson = (release: string, name: string) =>
  JSON.parse(readFileSync(releasedPath(release, name), 'utf8'));

/** The lines that any of the releases has in the list. */
export const releasedList = (name: string, releases = RELEASES) =>
  releases.flatMap((each) => readFileSync(releasedPath(each, name), 'utf8').trim().split('\n'));

/** Names may be added, so only those that are gone count. */
export function expectNoneGone(released: string[], current: string[]) {
  expect(released.length).toBeGreaterThan(0);
  expect(released.filter((line) => !current.includes(line))).toEqual([]);
}

/** Holds a command's JSON against the members that the releases printed for it. */
export function expectReleasedMembers(command: string, json: object, releases = RELEASES) {
  const released = releasedList('json-members.txt', releases).filter((line) =>
    line.startsWith(`${command}.`),
  );
  expectNoneGone(released, membersOf(json, command));
}
