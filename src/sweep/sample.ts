// Which scenarios of a bound a sample takes.
import { mix } from '../explore/state-table.js';

export interface Sample {
  readonly size: number;
  readonly seed: number;
}

/** Gives the same fractions from 0 up to 1 for the same seed. */
export function fractions(seed: number): () => number {
  let draws = 0;
  return () => (mix(mix(mix(mix(0, seed), ++draws), seed), draws) >>> 0) / 2 ** 32;
}

/** Distinct numbers below `total`, ascending. Every set of that size is as likely, by Floyd's algorithm. */
export function drawPositions({ size, seed }: Sample, total: number): number[] {
  const fraction = fractions(seed);
  const chosen = new Set<number>();
  for (let last = Math.max(0, total - size); last < total; last++) {
    const position = Math.min(last, Math.floor((fraction() + fraction() / 2 ** 32) * (last + 1)));
    chosen.add(chosen.has(position) ? last : position);
  }
  return [...chosen].sort((a, b) => a - b);
}
