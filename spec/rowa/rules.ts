// What a site knows, and the rules of section 5 for beginning, certifying and committing there.
import type { EnvWith, Key, Site, Transaction, TxnId } from 'isolab';
import type { Store, Writeset } from './types.js';

export interface Database {
  readonly env: EnvWith<typeof rules>;
  readonly store: Store;
  /** The writesets that passed certification, in delivery order, and those of them that are committed here. */
  readonly certified: readonly Writeset[];
  readonly applied: readonly TxnId[];
  /** How many updates each other site has acknowledged. */
  readonly acked: Readonly<Record<Site, number>>;
}

export const overlap = (some: readonly Key[], others: readonly Key[]): boolean => some.some((x) => others.includes(x));

/** First committer wins: a snapshot must hold every certified writeset that has one of `keys`. */
export const missesWriteset = ({ certified }: Database, keys: readonly Key[], seen: readonly TxnId[]): boolean =>
  certified.some((earlier) => overlap(earlier.keys, keys) && !seen.includes(earlier.txn));

export const rules = {
  /** The transactions whose client hands this one what it has made or seen. */
  sessionOf: (_transaction: Transaction): readonly TxnId[] => [],
  /** Whether a site gives a snapshot now. */
  mayOpen: (_database: Database, _session: readonly TxnId[]): boolean => true,
  /** The keys that certification looks at. */
  certifiedKeys: ({ writes }: Transaction): readonly Key[] => writes,
  /** Assumption 3: a writeset commits after the earlier ones that share a key with it. */
  mustFollow: (later: Writeset, earlier: Writeset): boolean => overlap(later.keys, earlier.keys),
};
