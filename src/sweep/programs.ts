// What the transactions of a sweep do. Keys are numbers here.
import type { NameKind, Workload } from '../model/compile-scenario.js';

export type Program = readonly { readonly kind: 'r' | 'w'; readonly key: number }[];

/** A renaming: `txns[t]` and `keys[k]` are the new numbers. */
export interface Renaming {
  readonly txns: readonly number[];
  readonly keys: readonly number[];
}

/** One program for each transaction, with the renamings that leave them as they are. */
export interface ProgramSet {
  readonly programs: readonly Program[];
  readonly symmetries: readonly Renaming[];
}

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** The identity comes first. */
export function permutations(size: number): number[][] {
  if (size === 0) return [[]];
  return permutations(size - 1).flatMap((shorter) =>
    range(size).map((back) => shorter.toSpliced(size - 1 - back, 0, size - 1)),
  );
}

export function isInterchangeable({ interchangeable = [] }: Workload, kind: NameKind): boolean {
  return interchangeable.includes(kind) || (kind === 'queries' && interchangeable.includes('transactions'));
}

/** The renamings of `size` names of one kind that mean nothing to the protocol. The identity comes first. */
export function harmlessRenamings(workload: Workload, kind: NameKind, size: number): number[][] {
  return isInterchangeable(workload, kind) ? permutations(size) : [range(size)];
}

/** Every way to pick one of each, with the last changing fastest. */
export function product<T>(choices: readonly (readonly T[])[]): T[][] {
  return choices.reduce<T[][]>(
    (rows, options) => rows.flatMap((row) => options.map((option) => [...row, option])),
    [[]],
  );
}

/** Every way to deal `items` into groups, starting with each alone. An item goes only behind one that it `mayFollow`. */
export function groupings(items: readonly number[], mayFollow: (item: number, last: number) => boolean): number[][][] {
  return items.reduce<number[][][]>(
    (sofar, item) =>
      sofar.flatMap((groups) => [
        [...groups, [item]],
        ...groups.flatMap((group, place) =>
          mayFollow(item, group[group.length - 1]) ? [groups.with(place, [...group, item])] : [],
        ),
      ]),
    [[]],
  );
}

/** Every program of up to `operations`, where a read and the write of its key right after it are one. */
export function programsUpTo(operations: number, keys: number, { blindWrites }: Workload): Program[] {
  const all: Program[] = [];
  const extend = (program: Program, left: number): void => {
    if (program.length > 0) all.push(program);
    for (const key of range(keys)) {
      const did = (kind: string): boolean => program.some((op) => op.kind === kind && op.key === key);
      // A key is written once, and a read after that never leaves the coordinator.
      if (did('w')) continue;
      if (left > 0) extend([...program, { kind: 'r', key }], left - 1);
      const cost = program.at(-1)?.key === key ? 0 : 1;
      if (left >= cost && (blindWrites || did('r'))) extend([...program, { kind: 'w', key }], left - cost);
    }
  };
  extend([], operations);
  return all.sort((a, b) => a.length - b.length);
}

function* multisets(size: number, kinds: number, least = 0): Generator<number[]> {
  if (size === 0) yield [];
  else
    for (let first = least; first < kinds; first++)
      for (const rest of multisets(size - 1, kinds, first)) yield [first, ...rest];
}

/** Programs for `transactions` transactions that together use all of `keys` keys, once each up to their order and harmless renamings. */
export function programSets(transactions: number, keys: number, operations: number, workload: Workload): ProgramSet[] {
  const programs = programsUpTo(operations, keys, workload);
  const numbers = new Map(programs.map((program, index) => [JSON.stringify(program), index]));
  const keyRenamings = harmlessRenamings(workload, 'keys', keys).map((renamed) => ({
    renamed,
    image: programs.map(
      (program) => numbers.get(JSON.stringify(program.map(({ kind, key }) => ({ kind, key: renamed[key] })))) ?? -1,
    ),
  }));
  const txnRenamings = permutations(transactions);
  const sets: ProgramSet[] = [];
  for (const picks of multisets(transactions, programs.length)) {
    if (new Set(picks.flatMap((pick) => programs[pick].map(({ key }) => key))).size < keys) continue;
    const hasSmallerTwin = keyRenamings.some(({ image }) => {
      const twin = picks.map((pick) => image[pick]).sort((a, b) => a - b);
      const place = twin.findIndex((pick, txn) => pick !== picks[txn]);
      return place >= 0 && twin[place] < picks[place];
    });
    if (hasSmallerTwin) continue;
    const symmetries = keyRenamings.flatMap(({ renamed, image }) =>
      txnRenamings
        .filter((txns) => picks.every((pick, txn) => picks[txns[txn]] === image[pick]))
        .map((txns) => ({ txns, keys: renamed })),
    );
    sets.push({ programs: picks.map((pick) => programs[pick]), symmetries });
  }
  return sets;
}
