/** How the setups' Sparks differ, whether the user asked for it or a new version brought it. */
import type { Environment } from '../../api/benchmark-run.ts';
import { redactValue } from '../../api/redaction.ts';
import { abridgedText } from './abridge.ts';
import type { FinishedFork } from './samples.ts';

const NOT_SET = '(not set)';
const LONGEST_VALUE = 60;
/** Of keys, setups' names and values together, since all of it goes into status. */
const TEXT_BUDGET = 12 * 1024;
/** It changes answers, so it must not be the one that the budget leaves out. */
const ANSI_MODE = 'spark.sql.ansi.enabled';

function presentable(key: string, value: string): string {
  const isOurs = value === NOT_SET || /^\w+\.version$/.test(key);
  return abridgedText(isOurs ? value : redactValue(key, value), LONGEST_VALUE);
}

/** A default counts only if every setup knows the setting: each version adds dozens of them. */
export function differingSettings(forks: FinishedFork[]): Environment['settings'] {
  const setups = [...Map.groupBy(forks, ({ setup }) => setup)].flatMap(([name, own]) => {
    const { settings, versions = {} } = own.find(({ result }) => result.settings)?.result ?? {};
    if (!settings) return [];
    const named = Object.entries(versions).map(
      ([part, value]) => [`${part}.version`, value] as const,
    );
    return {
      name,
      given: { ...Object.fromEntries(named), ...settings.given },
      defaults: settings.defaults,
    };
  });
  const shared = Object.keys(setups[0]?.defaults ?? {}).filter((key) =>
    setups.every(({ defaults }) => key in defaults),
  );
  const differing: NonNullable<Environment['settings']> = {};
  let room = TEXT_BUDGET;
  for (const key of new Set([
    ANSI_MODE,
    ...setups.flatMap(({ given }) => Object.keys(given)),
    ...shared,
  ])) {
    const values = setups.map(
      ({ name, given, defaults }) => [name, given[key] ?? defaults[key] ?? NOT_SET] as const,
    );
    if (new Set(values.map(([, value]) => value)).size < 2) continue;
    const shown = Object.fromEntries(
      values.map(([name, value]) => [name, presentable(key, value)]),
    );
    room -= key.length + JSON.stringify(shown).length;
    if (room < 0) break;
    differing[key] = shown;
  }
  return Object.keys(differing).length > 0 ? differing : undefined;
}
