/** A test that no command runs cannot fail. */
import { globSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { QUICK_PARTS, SLOW_PARTS } from '../../../scripts/checks/suites.ts';
import config from '../../../vitest.config.ts';

const projects = config.test.projects.map((project) => project.test);
const exclude = ['node_modules', '**/target'];

test('every test file is in exactly one suite', () => {
  const inSuites = [
    ...projects.flatMap(({ include, exclude = [] }) => globSync(include, { exclude })),
    // These are the places where pytest and Maven look.
    ...globSync(['runner/tests/**/test_*.py', '{guard,reader/*}/src/test/**/*Test.java']),
  ];
  const files = globSync('**/{*.test.*,test_*.py,*Test.java}', { exclude });
  expect(inSuites.toSorted()).toEqual(files.toSorted());
});

test('every Vitest project is run by a command', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const ofCommands = Object.values<string>(scripts)
    .flatMap((line) => line.match(/scripts\/commands\/test-\w+\.ts/) ?? [])
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(/vitestCommand\('(.+?)'/g)])
    .map(([, project]) => project);
  // A part has the name of its project.
  const run = [...Object.keys(QUICK_PARTS), ...Object.keys(SLOW_PARTS), ...ofCommands];
  expect(projects.map(({ name }) => name).filter((name) => !run.includes(name))).toEqual([]);
});
