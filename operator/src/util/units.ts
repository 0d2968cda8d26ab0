const SECONDS_IN = { h: 3600, m: 60, s: 1 };
const MEBIBYTES_IN = { Mi: 1, Gi: 1024, Ti: 1024 * 1024 };

function total(text: string, units: Record<string, number>): number {
  return [...text.matchAll(/(\d+)(\D+)/g)].reduce(
    (sum, [, amount, unit = '']) => sum + Number(amount) * (units[unit] ?? Number.NaN),
    0,
  );
}

/** "1h30m" is 5400. */
export function toSeconds(duration: string): number {
  return total(duration, SECONDS_IN);
}

/** "2Gi" is 2048. */
export function toMebibytes(size: string): number {
  return total(size, MEBIBYTES_IN);
}

/** "1500m" is 1.5. */
export function toCores(quantity: string): number {
  return quantity.endsWith('m') ? Number(quantity.slice(0, -1)) / 1000 : Number(quantity);
}
