// Every scenario within bounds, under every naming that can matter to the protocol.
// Smaller ones come first. A scenario's size is its operations plus its sites, plus two for each replica
// beyond a key's first: those multiply the messages, and so the states, fastest.
import type { TxnId } from '../history/history.js';
import type { NameKind, Workload } from '../model/compile-scenario.js';
import type { ScenarioFile } from '../model/scenario.js';
import { listedAs } from '../model/sessions.js';
import { type Layout, layouts, ordersFor, replicaLists, subsets } from './layouts.js';
import { isLocal, type Partitioned, withPartitions } from './placements.js';
import {
  harmlessRenamings,
  isInterchangeable,
  type Program,
  type ProgramSet,
  permutations,
  product,
  programSets,
  programsUpTo,
  range,
} from './programs.js';
import { type SessionLayout, withSessions } from './sessions.js';

/** Each number is "at most". */
export interface Bounds {
  readonly transactions: number;
  readonly keys: number;
  readonly processes: number;
  /** In each transaction. A read and the write of its key right after it count as one. */
  readonly operations: number;
  /** Of each key. */
  readonly replicas: number;
  /** Whether keys with the same replicas are also grouped into partitions, in every way. */
  readonly partitions?: boolean;
  /** Whether a transaction uses only keys that its own site stores. */
  readonly local?: boolean;
}

export const MAX_BOUNDS: Bounds = { transactions: 4, keys: 4, processes: 4, operations: 4, replicas: 4 };

/** The scenarios with exactly so many transactions and keys. */
interface Level {
  readonly transactions: number;
  readonly keys: number;
}

/** Scenarios that differ only in their layout. */
export interface Block {
  readonly size: number;
  readonly programs: readonly Program[];
  readonly ids: readonly TxnId[];
  readonly layouts: readonly (SessionLayout & Partitioned)[];
}

const KEY_NAMES = ['x', 'y', 'z', 'u'];

export const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);
const keysOf = (program: Program): number[] => [...new Set(program.map(({ key }) => key))].sort();

export function levelsWithin({ transactions, keys, operations }: Bounds): Level[] {
  const all = range(transactions).flatMap((txn) =>
    range(keys).map((key) => ({ transactions: txn + 1, keys: key + 1 })),
  );
  return all.filter((level) => level.keys <= level.transactions * operations);
}

/** Close to the number of scenarios, without listing them. */
export function estimateCount(bounds: Bounds, workload: Workload): number {
  const lists = replicaLists(bounds.processes, bounds.replicas, workload);
  const usable = bounds.local ? lists.flat().length / lists.length / bounds.processes : 1;
  const alike = bounds.partitions ? 1 / new Set(lists.map((list) => list.toSorted().join())).size : 0;
  const counts = levelsWithin(bounds).map(({ transactions, keys }) => {
    const shares = programsUpTo(bounds.operations, keys, workload).map((program) => usable ** keysOf(program).length);
    const programs = sum(shares) ** transactions;
    const groupings = 1 + (alike * keys * (keys - 1)) / 2;
    const anywhere = groupings * lists.length ** keys * bounds.processes ** transactions;
    const places = workload.spread ? 1 : anywhere / harmlessRenamings(workload, 'sites', bounds.processes).length;
    const renamings =
      harmlessRenamings(workload, 'transactions', transactions).length *
      harmlessRenamings(workload, 'keys', keys).length;
    return Math.ceil((programs * places * ordersFor(transactions, workload).length) / renamings);
  });
  return sum(counts);
}

/** Updates get numbers and queries letters, as in the papers. Where its name can matter, a query gets numbers too. */
export function namings(programs: readonly Program[], workload: Workload): TxnId[][] {
  const txns = range(programs.length);
  const queries = txns.filter((txn) => programs[txn].every(({ kind }) => kind === 'r'));
  const ordersOf = (kind: NameKind, size: number): number[][] =>
    isInterchangeable(workload, kind) ? [range(size)] : permutations(size);
  const choicesOfLettered = isInterchangeable(workload, 'queries') ? [queries] : subsets(queries).reverse();
  return choicesOfLettered.flatMap((lettered) => {
    const numbered = txns.filter((txn) => !lettered.includes(txn));
    return product([ordersOf('transactions', numbered.length), ordersOf('queries', lettered.length)]).map(
      ([numbers, letters]) =>
        txns.map((txn) =>
          lettered.includes(txn) ? 'abcd'[letters[lettered.indexOf(txn)]] : String(numbers[numbered.indexOf(txn)] + 1),
        ),
    );
  });
}

/**
 * Layouts are listed only when a block first needs them, since the large ones take long and may never be reached.
 * `known` keeps them for a second pass.
 */
export function* blocksWithin(
  bounds: Bounds,
  workload: Workload,
  known = new Map<string, Layout[]>(),
): Generator<Block> {
  const remembered = (question: unknown[], list: () => Layout[]): Layout[] => {
    const name = JSON.stringify(question);
    const all = known.get(name) ?? list();
    known.set(name, all);
    return all;
  };
  const layoutsOf = (sites: number, copies: number, { programs, symmetries }: ProgramSet): Layout[] => {
    const all = remembered([sites, copies, symmetries], () => {
      const plain = layouts({ sites, copies, replicas: bounds.replicas }, workload, symmetries);
      const grouped = bounds.partitions ? withPartitions(plain) : plain;
      return workload.sessions ? withSessions(grouped, workload) : grouped;
    });
    if (!bounds.local) return all;
    return remembered([sites, copies, symmetries, programs.map(keysOf)], () =>
      all.filter((layout) => isLocal(layout, programs)),
    );
  };
  const sets = levelsWithin(bounds).flatMap(({ transactions, keys }) =>
    programSets(transactions, keys, bounds.operations, workload).map((set) => ({
      ...set,
      keys,
      operations: set.programs.flat().length,
    })),
  );
  const largest = 2 * bounds.operations * bounds.transactions + bounds.processes * (1 + 2 * bounds.keys);
  for (let size = 1; size <= largest; size++) {
    for (const set of sets) {
      const { programs, keys, operations } = set;
      for (let sites = 1; sites <= bounds.processes; sites++) {
        const copies = keys + (size - operations - sites) / 2;
        if (!Number.isInteger(copies) || copies < keys || copies > keys * sites) continue;
        for (const ids of namings(programs, workload))
          yield { size, programs, ids, layouts: layoutsOf(sites, copies, set) };
      }
    }
  }
}

export function scenarioOf(
  { programs, ids }: Pick<Block, 'programs' | 'ids'>,
  { placement, at, after, sessions = [], partitions = [] }: SessionLayout & Partitioned,
): ScenarioFile {
  const site = (index: number): string => `p${index + 1}`;
  const transactions = programs.map((program, txn) => {
    const ops = program.map(({ kind, key }) => `${kind}(${KEY_NAMES[key]})`).join(' ');
    const place = sessions.findIndex((session) => session.includes(txn));
    const waits = after[txn].filter((other) => !sessions[place]?.includes(other)).map((other) => ids[other]);
    const order = { ...(waits.length > 0 && { after: waits }), ...(place >= 0 && { session: 'st'[place] }) };
    return [ids[txn], { at: site(at[txn]), ops, ...order }];
  });
  const named = partitions.map((keys, place) => ['PQ'[place], keys.map((key) => KEY_NAMES[key])]);
  const file = {
    placement: Object.fromEntries(placement.map((replicas, key) => [KEY_NAMES[key], replicas.map(site)])),
    ...(named.length > 0 && { partitions: Object.fromEntries(named) }),
    transactions: Object.fromEntries(transactions),
  };
  if (sessions.length === 0) return file;
  return listedAs(
    file,
    [...new Set([...sessions.flat(), ...ids.keys()])].map((txn) => ids[txn]),
  );
}
