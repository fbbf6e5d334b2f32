// Two choices about a sweep's placements: keys that share a partition, and transactions that use only their own site.
import { familiesIn, type Layout } from './layouts.js';
import { groupings, type Program } from './programs.js';

/** With its partitions of two keys or more. */
export interface Partitioned {
  readonly partitions?: readonly (readonly number[])[];
}

/** Every choice of partitions, starting with none. Only keys with the same replicas can share one. */
export function partitionings({ placement }: Layout): number[][][] {
  const sitesOf = (key: number): string => placement[key].toSorted().join();
  const all = groupings([...placement.keys()], (key, last) => sitesOf(key) === sitesOf(last));
  return all.map((groups) => groups.filter(({ length }) => length > 1));
}

/** Each layout with every choice of partitions. A family stays together. */
export function withPartitions<L extends Layout>(layouts: readonly L[]): (L & Partitioned)[] {
  return familiesIn(layouts).flatMap((family) =>
    partitionings(family[0]).flatMap((partitions) => family.map((layout) => ({ ...layout, partitions }))),
  );
}

/** Whether each transaction's own site stores every key that it uses. */
export function isLocal({ placement, at }: Layout, programs: readonly Program[]): boolean {
  return programs.every((program, txn) => program.every(({ key }) => placement[key].includes(at[txn])));
}
