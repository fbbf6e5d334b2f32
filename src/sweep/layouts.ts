// Where the keys and the coordinators of a sweep are, and who waits for whom. All are numbers here.
import type { Workload } from '../model/compile-scenario.js';
import { harmlessRenamings, permutations, product, type Renaming, range } from './programs.js';

export interface Layout {
  readonly placement: readonly (readonly number[])[];
  readonly at: readonly number[];
  readonly after: readonly (readonly number[])[];
}

export function subsets(items: readonly number[]): number[][] {
  return range(2 ** items.length).map((bits) => items.filter((_, index) => bits & (1 << index)));
}

/** The possible replicas of one key. They come in every order, unless the protocol does not care. */
export function replicaLists(
  sites: number,
  replicas: number,
  { fullReplication, equalReplicas }: Workload,
): number[][] {
  const sets = fullReplication
    ? [range(sites)]
    : subsets(range(sites)).filter(({ length }) => length > 0 && length <= replicas);
  return equalReplicas
    ? sets
    : sets.flatMap((set) => permutations(set.length).map((order) => order.map((place) => set[place])));
}

/** Every partial order of the transactions, as each one's immediate predecessors. */
export function orders(transactions: number): number[][][] {
  const txns = range(transactions);
  const transitive = product(txns.map((txn) => subsets(txns.filter((other) => other !== txn)))).filter((before) =>
    before.every((earlier) => earlier.every((other) => before[other].every((earliest) => earlier.includes(earliest)))),
  );
  return transitive.map((before) =>
    before.map((earlier) => earlier.filter((txn) => !earlier.some((other) => before[other].includes(txn)))),
  );
}

export function hasNoWaits({ concurrent, sessions }: Workload): boolean {
  return Boolean(concurrent && !sessions);
}

/** Those of the orders that a sweep tries. */
export function ordersFor(transactions: number, workload: Workload): number[][][] {
  return hasNoWaits(workload) ? [range(transactions).map(() => [])] : orders(transactions);
}

function nameOf(
  { placement, at, after }: Layout,
  { txns, keys }: Renaming,
  sites: readonly number[],
  { equalReplicas }: Workload,
): string {
  const mask = (members: readonly number[], renamed: readonly number[]): number =>
    members.reduce((bits, member) => bits | (1 << renamed[member]), 0);
  const parts: number[] = [];
  for (const [key, replicas] of placement.entries())
    parts[keys[key]] = equalReplicas
      ? mask(replicas, sites)
      : replicas.reduce((digits, site) => digits * 8 + sites[site] + 1, 0);
  for (const [txn, site] of at.entries()) parts[keys.length + txns[txn]] = mask(after[txn], txns) * 8 + sites[site];
  return String.fromCharCode(...parts);
}

interface Extent {
  /** All of them are used. */
  readonly sites: number;
  /** Of all keys together. */
  readonly copies: number;
  /** The most that one key may have. */
  readonly replicas: number;
}

/** The nth key and the nth coordinator are at the nth site. */
function spreadLayouts({ sites, copies }: Extent, workload: Workload, { txns, keys }: Renaming): Layout[] {
  if (sites !== Math.max(txns.length, keys.length) || copies !== keys.length) return [];
  const [placement, at] = [range(keys.length).map((key) => [key]), range(txns.length)];
  return ordersFor(txns.length, workload).map((after) => ({ placement, at, after }));
}

/** Once each up to `symmetries` and harmless renamings of the sites. */
export function layouts(
  { sites, copies, replicas }: Extent,
  workload: Workload,
  symmetries: readonly Renaming[],
): Layout[] {
  if (workload.spread) return spreadLayouts({ sites, copies, replicas }, workload, symmetries[0]);
  const [{ txns, keys }] = symmetries;
  const lists = replicaLists(sites, replicas, workload);
  const placements = product(keys.map(() => lists)).filter((placement) => placement.flat().length === copies);
  const [coordinators, waits, siteRenamings] = [
    product(txns.map(() => range(sites))),
    ordersFor(txns.length, workload),
    harmlessRenamings(workload, 'sites', sites),
  ];
  const seen = new Set<string>();
  const found: Layout[] = [];
  for (const placement of placements) {
    for (const at of coordinators.filter((at) => new Set([...placement.flat(), ...at]).size === sites)) {
      for (const after of waits) {
        const layout = { placement, at, after };
        if (seen.has(nameOf(layout, symmetries[0], siteRenamings[0], workload))) continue;
        found.push(layout);
        for (const symmetry of symmetries)
          for (const renamed of siteRenamings) seen.add(nameOf(layout, symmetry, renamed, workload));
      }
    }
  }
  return found;
}

/** A family is a layout without waits, and those after it that differ only in theirs. */
export function familiesIn<L extends Layout>(layouts: readonly L[]): L[][] {
  const starts = [...layouts.keys()].filter((place) => layouts[place].after.every(({ length }) => length === 0));
  return starts.map((start, place) => layouts.slice(start, starts[place + 1]));
}
