export interface Check {
  name: string;
  /** `unknown` where the user has no right to look. */
  state: 'ok' | 'problem' | 'unknown';
  message: string;
}

/** What a check found, and what to do if that will not serve. */
export interface Diagnosis {
  found: string;
  remedy?: string | false;
}

export function checkOf(name: string, { found, remedy }: Diagnosis): Check {
  return remedy
    ? { name, state: 'problem', message: `${found}. ${remedy}` }
    : { name, state: 'ok', message: found };
}
