/** Status lives in one etcd value, so the cells share a budget for plans and reasons. */
const TEXT_BUDGET = 48 * 1024;

/** The characters of free text that each cell may put in status. */
export function textAllowance(cells: number): number {
  return Math.floor(TEXT_BUDGET / cells);
}

export function abridgedText(text: string, allowance: number): string {
  return text.length <= allowance ? text : `${text.slice(0, allowance - 1).toWellFormed()}…`;
}

/** The first items that fit, at least one, and then how many are left out. */
export function abridgedList(items: readonly string[], allowance: number): string[] {
  const kept: string[] = [];
  let left = allowance;
  for (const item of items) {
    if (kept.length > 0 && item.length > left) break;
    kept.push(abridgedText(item, allowance));
    left -= item.length;
  }
  const omitted = items.length - kept.length;
  return omitted > 0 ? [...kept, `and ${omitted} more`] : kept;
}
