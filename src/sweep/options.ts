import { LIMIT_RULES, type LimitOptions } from '../options/limits.js';
import { FLAG, isRecord, NAMES, oneOf, type Rules, TEXT, whole } from '../options/rules.js';
import type { Environment, Shard } from './plan.js';
import { type Bounds, MAX_BOUNDS } from './scenarios.js';

export const DEFAULT_BOUNDS = { processes: 3, operations: 2, replicas: 2 } as const;
export const NETWORKS = ['unordered', 'fifo'] as const;

/** `maxStates` is for each scenario, and `timeout` for the whole sweep. `faults` and `timeouts` replace the variant's. */
export interface SweepOptions extends Partial<Bounds>, Environment, LimitOptions {
  readonly transactions: number;
  readonly keys: number;
  readonly variant?: string;
  /** Whether to try every grouping into sessions. Default: if the workload or a criterion calls for it. */
  readonly sessions?: boolean;
  /** Default: what the protocol promises. */
  readonly criteria?: readonly string[];
  /** Such as `2/4`, or `{ index: 2, count: 4 }`. */
  readonly shard?: string | Shard;
  /** Check only this many scenarios, drawn evenly from the whole bound. The verdict is then never `holds`. */
  readonly sample?: number;
  /** Picks the sample. Default: 1. */
  readonly seed?: number;
  /** Threads. Default: one for each core. */
  readonly workers?: number;
  /** Start again, though an earlier run of this sweep was interrupted. */
  readonly restart?: boolean;
  /** Where to save the first failing scenario. */
  readonly out?: string;
}

/** None for what is not a shard. */
export function shardOf(shard: unknown): Shard | undefined {
  const text = isRecord(shard) ? `${shard.index}/${shard.count}` : String(shard);
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count ? { index, count } : undefined;
}

export const SWEEP_RULES: Rules<SweepOptions> = {
  variant: TEXT,
  criteria: NAMES,
  transactions: whole(1, MAX_BOUNDS.transactions),
  keys: whole(1, MAX_BOUNDS.keys),
  processes: whole(1, MAX_BOUNDS.processes),
  operations: whole(1, MAX_BOUNDS.operations),
  replicas: whole(1, MAX_BOUNDS.replicas),
  partitions: FLAG,
  local: FLAG,
  network: oneOf(NETWORKS),
  timeouts: FLAG,
  crashes: whole(0, MAX_BOUNDS.processes),
  faults: { expected: 'an object of budgets', accepts: isRecord },
  params: { expected: 'an object', accepts: isRecord },
  sessions: FLAG,
  shard: { expected: 'I/N with I from 1 to N, such as 2/4', accepts: (value) => shardOf(value) !== undefined },
  sample: whole(1, 10_000_000),
  seed: whole(0, 2 ** 31 - 1),
  workers: whole(1, 256),
  restart: FLAG,
  out: TEXT,
  ...LIMIT_RULES,
};
