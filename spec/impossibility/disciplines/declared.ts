// Section 8 of "Non-Monotonic Snapshot Isolation": a query that declares its keys can install a snapshot as it starts.
// The report gives no algorithm. Here the query pins the latest version of each key, and holds back the key's updates
// until its first read returns. Its second read may come at any time. DisciplinesVariants.tla has the twin.
import { defineInvariant, insert, override, type Property, recordRead, send, type TxnId, type Variant } from 'isolab';
import { mutantsOf } from 'isolab/common';
import { action, guard, keysOf, type Release, replica, type rules, type Validate } from './replica.js';

const pinSecond = action('ReadSecond', ({ latest, watchers }, { from, txn, first }) => ({
  watchers: insert(watchers, txn),
  effects: send<Validate>(from, { type: 'Validate', txn, first, second: latest }),
}));

const returnFirst = action('Validate', ({ env, watchers }, { from, txn, first, second }) => ({
  watchers: watchers.filter((id) => id !== txn),
  effects: [recordRead(txn, keysOf(env, txn)[0], first), send<Release>(from, { type: 'Release', txn, second })],
}));

/** An update is one step, so this makes the moment of each query's first read a snapshot point. */
export const freshSnapshot: Property = defineInvariant({
  id: 'fresh-snapshot',
  summary: "when a query's first read is about to return, both its versions are the latest",
  tla: 'FreshSnapshot',
  violation: ({ inFlight, process }) =>
    inFlight.flatMap(({ type, txn, from, to, first, second }) => {
      const latestAt = (site: string): TxnId => process<{ latest: TxnId }>(site).context.latest;
      const isStale = type === 'Validate' && (first !== latestAt(to) || second !== latestAt(from));
      return isStale ? `T${txn} has chosen a version that is already overwritten.` : [];
    }),
});

export const declared: Variant<typeof rules> = {
  kind: 'design',
  summary: 'a query declares its keys, and holds back their updates while it installs a snapshot',
  promises: ['si', 'genuine', 'wait-free-queries', 'obstruction-free', 'fresh-snapshot'],
  rules: { validates: true, holdsBackUpdates: true },
  overrides: [
    override(replica, {
      guards: { isStillLatest: guard(() => true) },
      actions: { readSecond: pinSecond, commit: returnFirst },
    }),
  ],
  tla: { Validates: 'Yes', Declares: 'Yes', HoldsBackUpdates: 'Yes' },
};

export const declaredNoHold: Variant<typeof rules> = mutantsOf<typeof rules>('declared')(
  'declared, but the query pins each version as it comes to it, and holds back no update',
  { rules: { holdsBackUpdates: false }, tla: { HoldsBackUpdates: 'No' } },
);
