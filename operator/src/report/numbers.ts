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

/** Writes ratios with the decimals that `ratio` deserves: 1.07, 5.8, 140. */
export function formatterForRatio(ratio: number): (value: number) => string {
  const decimals = [2, 100].filter((limit) => ratio < limit).length;
  return (value) => (value < 0.1 || value >= 1e6 ? formatNumber(value) : value.toFixed(decimals));
}
