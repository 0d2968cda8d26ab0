/** The locale is fixed, so that a report reads the same wherever it is made. */
const WHOLE = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const THREE_DIGITS = new Intl.NumberFormat('en-US', {
  minimumSignificantDigits: 3,
  maximumSignificantDigits: 3,
});

export function formatCount(count: number): string {
  return WHOLE.format(count);
}

/** "1 row", "2 rows". */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatNumber(value: number): string {
  if (value >= 1e6 || (value > 0 && value < 1e-4)) return value.toExponential(1);
  return (value >= 1000 ? WHOLE : THREE_DIGITS).format(value);
}

export function formatSeconds(seconds: number): string {
  return `${formatNumber(seconds)} s`;
}

/** With more decimals near 1, where they decide the matter: 1.07, 5.8, 140. */
export function formatRatio(ratio: number): string {
  if (ratio < 0.1 || ratio >= 100) return formatNumber(ratio);
  return ratio.toFixed(ratio < 2 ? 2 : 1);
}
