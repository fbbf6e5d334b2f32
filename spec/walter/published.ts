// Walter as Figures 9 to 13 of the paper print it: the steps in which it differs from `reconstructed`.
// A read never waits. Each version in a snapshot is either from the reader's own site, which keeps its own
// writes, or durable, and then the preferred site has it. tla/WalterPublished.tla is the twin.
import type { Changes, Decision, Env, Key, Site, TxnId, Variant } from 'isolab';
import { call, decide, except, insert, override, recordOf, send, setOf } from 'isolab';
import { countOf, type Decided, versionLogs as logs, type Vector } from 'isolab/common';
import { coordinator } from './coordinator.js';
import { action, otherSites, type Replica, replica, revealed, type Undurable } from './replica.js';
import type { Complete, Durable, Propagate, PropagateAck, RemoteVersions } from './types.js';

type Log = readonly logs.Version[];

// Figure 9. History is `store`, GotVTS is `got` and CommittedVTS is `committed`.

/** CurrSeqNo. A transaction that has its number and has not committed is still in `undurable`. */
function lastNumber({ env, committed, undurable }: Replica): number {
  return Math.max(committed[env.site], ...Object.values(undurable).map(({ seq }) => seq));
}

/** Of a key that it does not replicate, a site has only the writes of its own transactions. */
const historyOf = (store: logs.Store, key: Key): Log => (Object.hasOwn(store, key) ? store[key] : []);

// Figure 10.

const visible = (store: logs.Store, key: Key, vector: Vector): Log =>
  historyOf(store, key).filter((version) => logs.isVisible(version, vector));

const read = action('ReadRequest', ({ env, store }, request) => {
  const { txn, key, vector } = request;
  const { at } = env.scenario.transactions[txn];
  if (at === env.site) return logs.read({ env, store }, request);
  const versions = visible(store, key, vector);
  return { effects: send<RemoteVersions>(at, { type: 'RemoteVersions', txn, key, vector, versions }) };
});

/** The figure gives the two histories no common order. A write that the preferred site lacks is the newest. */
function newest(remote: Log, own: Log): logs.Version {
  const unlisted = own.filter(({ writer }) => !remote.some((version) => version.writer === writer));
  return [...remote, ...unlisted].slice(-1)[0];
}

export const mergeBy = (pick: typeof newest): typeof read =>
  action('RemoteVersions', ({ store }, { txn, key, vector, versions }) => {
    const version = pick(versions, visible(store, key, vector));
    return { effects: call<logs.ReadReply>(txn, { type: 'ReadReply', txn, key, version }) };
  });

// Figures 11 and 12.

function withVersion(store: logs.Store, keys: readonly Key[], version: logs.Version): logs.Store {
  const longer = recordOf(keys, (key) => [...historyOf(store, key), version]);
  return except(store, longer);
}

/** The atomic region: the transaction gets its number, and all its writes enter this site's history. */
const commit = action(['FastCommit', 'Install'], (site, { txn, keys, snapshot }) => {
  const seq = lastNumber(site) + 1;
  return {
    store: withVersion(site.store, keys, { writer: txn, site: site.env.site, seq }),
    undurable: { ...site.undurable, [txn]: { seq, keys, snapshot, acks: setOf([]) } },
  };
});

/** The client hears of a commit only in `complete`. */
const tell = action((_, { txn }, decision: Decision) => ({
  effects: decision === 'abort' && call<Decided>(txn, { type: 'Decided', txn, decision }),
}));

/** "wait until CommittedVTS[i] = x.seqno - 1". */
function completions({ context: { env, committed, undurable } }: { context: Replica }): Complete[] {
  const next = Object.keys(undurable).filter((txn) => undurable[txn].seq === committed[env.site] + 1);
  return next.map((txn) => ({ type: 'Complete', txn }));
}

/** The lines after the wait, and the start of `propagate`. A query has no write to wait for. */
const complete = action('Complete', (site, { txn }) => {
  const { seq, keys, snapshot } = site.undurable[txn];
  const update: Propagate = { type: 'Propagate', txn, seq, keys, snapshot };
  const { undurable, effects } = awaiting(site, txn, site.undurable[txn]);
  return {
    ...revealed(site, site.env.site, update),
    undurable,
    effects: [
      send(site.env.scenario.sites, update),
      effects,
      decide(txn, 'commit'),
      call<Decided>(txn, { type: 'Decided', txn, decision: 'commit' }),
    ],
  };
});

// Figure 13.

const list = action('Propagate', ({ env, store, got }, { from, txn, seq, keys }) => {
  const replicated = from === env.site ? [] : keys.filter((key) => env.scenario.placement[key].includes(env.site));
  return {
    store: withVersion(store, replicated, { writer: txn, site: from, seq }),
    got: { ...got, [from]: seq },
    effects: send<PropagateAck>(from, { type: 'PropagateAck', txn }),
  };
});

/** Keeps the transaction while one of its keys is not durable, and otherwise sends DS-DURABLE. */
function awaiting({ env, undurable }: Replica, txn: TxnId, update: Undurable): Changes<Replica> {
  const { [txn]: _, ...others } = undurable;
  if (update.keys.length > 0) return { undurable: { ...others, [txn]: update } };
  const durable: Durable = { type: 'Durable', txn, seq: update.seq, snapshot: update.snapshot };
  return { undurable: others, effects: send(otherSites(env), durable) };
}

/** Whether f + 1 replicas of `key` are among `acks`, or all of them if it has fewer. */
export function hasEnoughCopies(env: Env, key: Key, acks: readonly Site[]): boolean {
  const replicas = env.scenario.placement[key];
  return replicas.filter((site) => acks.includes(site)).length >= Math.min(countOf(env, 'f', 1) + 1, replicas.length);
}

function isDisasterSafe(env: Env, key: Key, acks: readonly Site[]): boolean {
  return hasEnoughCopies(env, key, acks) && acks.includes(env.scenario.placement[key][0]);
}

/** A commit is no acknowledgement here, since the site sends itself PROPAGATE. */
export const countAckUntil = (isDurable: typeof isDisasterSafe): typeof list =>
  action((site, event) => {
    if (event.type !== 'PropagateAck') return {};
    const update = site.undurable[event.txn];
    const acks = insert(update.acks ?? [], event.from);
    const keys = update.keys.filter((key) => !isDurable(site.env, key, acks));
    return awaiting(site, event.txn, { ...update, keys, acks });
  });

export const published: Variant = {
  kind: 'published',
  summary: 'Figures 9 to 13 of the paper; a write is durable at f + 1 replicas, the preferred site among them',
  // Section 4.4.
  params: { f: 1 },
  overrides: [
    override(replica, {
      guards: { hasGotSnapshot: () => true },
      actions: { read, merge: mergeBy(newest), commit, tell, complete, list, countAck: countAckUntil(isDisasterSafe) },
      events: completions,
    }),
    // Figure 11 has no case for a query, which so commits fast, takes a number and is propagated.
    override(coordinator, { guards: { isFinishedQuery: () => false } }),
  ],
  tla: {
    TypeOK: 'PublishedTypeOK',
    Steps: 'PublishedSteps',
    ReadRequest: 'PublishedReadRequest',
    Submit: 'PublishedSubmit',
    CommitHere: 'TakeNumber',
    Propagate: 'PublishedPropagate',
    PropagateAck: 'PublishedPropagateAck',
  },
};
