import { hash } from 'node:crypto';

/** Standard normal values, by Box-Muller from a hashed counter. */
export function normals(seed: string): () => number {
  let counter = 0;
  return () => {
    const bits = hash('sha256', `${seed}/${String(counter++)}`);
    const uniform = (at: number) => (parseInt(bits.slice(at, at + 12), 16) + 0.5) / 2 ** 48;
    return Math.sqrt(-2 * Math.log(uniform(0))) * Math.cos(2 * Math.PI * uniform(12));
  };
}
