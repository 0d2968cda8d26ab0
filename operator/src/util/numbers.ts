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
  return ratio.toFixed(ratio < 1.995 ? 2 : 1);
}

const BYTE_UNITS = ['kB', 'MB', 'GB', 'TB'];

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(1, bytes)) / 3), BYTE_UNITS.length);
  const unit = BYTE_UNITS[power - 1];
  return unit ? `${formatNumber(bytes / 1000 ** power)} ${unit}` : `${formatCount(bytes)} B`;
}

/** For a wait: "40 s", "12 min", "1.5 h". */
export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.round(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** For a wait that must suffice, so rounded up: "1 min", "12 min". */
export function formatMinutes(seconds: number): string {
  return `${formatCount(Math.max(1, Math.ceil(seconds / 60)))} min`;
}
