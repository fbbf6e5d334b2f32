// A site. It takes another site's update in two stages: it lists the writes when they are propagated, and
// lets new transactions see them once they are durable. Both stages follow causal order.
// This is `reconstructed`; published.ts replaces the steps in which the paper differs.
import type { Addressed, Changes, Decision, Env, Key, Site, TxnId } from 'isolab';
import { call, decide, defineRole, handlers, recordOf, send } from 'isolab';
import { covers, type Decided, versionLogs as logs, resolvers, type Vector, zero } from 'isolab/common';
import { setup } from 'xstate';
import type { AbortAck, Complete, Durable, Install, Propagate, PropagateAck, RemoteVersions, Vote } from './types.js';

/** A transaction of this site that has its number. */
export type Undurable = {
  readonly seq: number;
  /** The written keys that are not yet durable. */
  readonly keys: readonly Key[];
  readonly snapshot: Vector;
  /** Under `published`, the sites that have acknowledged it. */
  readonly acks?: readonly Site[];
};

export interface Replica {
  readonly env: Env;
  readonly store: logs.Store;
  /** GotVTS: the updates listed here. */
  readonly got: Vector;
  /** CommittedVTS: those that new transactions see. */
  readonly committed: Vector;
  readonly locks: resolvers.Locks;
  readonly undurable: Readonly<Record<TxnId, Undurable>>;
}

type Request = logs.GetSnapshot | logs.ReadRequest | resolvers.Prepare | resolvers.Abort | Install;
type Message = Request | RemoteVersions | Propagate | PropagateAck | Durable;
export const { types, action, guard } = handlers<Replica, Addressed<Message> | Complete>();

export function isUnmodified({ store }: Replica, keys: readonly Key[], snapshot: Vector): boolean {
  return keys.every((key) => store[key].every((version) => logs.isVisible(version, snapshot)));
}

function isFree(replica: Replica, keys: readonly Key[], snapshot: Vector): boolean {
  return isUnmodified(replica, keys, snapshot) && keys.every((key) => !(key in replica.locks));
}

/** Whether `vector` has the update's snapshot and its site's previous update. */
export function isNextFor(vector: Vector, { from, seq, snapshot }: Addressed<Propagate | Durable>): boolean {
  return covers(vector, snapshot) && vector[from] === seq - 1;
}

function listed({ store, got }: Replica, site: Site, { txn, seq, keys }: Propagate): Changes<Replica> {
  const writes = recordOf(keys, () => ({ writer: txn, site, seq }));
  return { store: logs.withWrites(store, writes), got: { ...got, [site]: seq } };
}

export function revealed(
  { committed, locks }: Replica,
  site: Site,
  { txn, seq }: Propagate | Durable,
): Changes<Replica> {
  return { committed: { ...committed, [site]: seq }, locks: resolvers.release(locks, txn) };
}

export const otherSites = ({ scenario, site }: Env): Site[] => scenario.sites.filter((other) => other !== site);

const machine = setup({
  types,
  guards: {
    ...resolvers.guards,
    // A local snapshot never exceeds `got`, so only a remote read waits.
    hasGotSnapshot: guard('ReadRequest', ({ got }, { vector }) => covers(got, vector)),
    mayCommitFast: guard('FastCommit', (replica, { keys, snapshot }) => isFree(replica, keys, snapshot)),
    mayPrepare: guard('Prepare', (replica, { items, snapshot }) => isFree(replica, items, snapshot)),
    mayList: guard('Propagate', ({ got }, update) => isNextFor(got, update)),
    mayReveal: guard('Durable', ({ got, committed }, m) => got[m.from] >= m.seq && isNextFor(committed, m)),
  },
  actions: {
    giveSnapshot: action(({ committed }, { txn }) => logs.giveSnapshot(txn, committed)),
    read: action('ReadRequest', logs.read),
    lock: action('Prepare', ({ locks }, { txn, items }) => ({ locks: resolvers.lock(locks, items, txn) })),
    vote: action((_, { txn }, yes: boolean) => ({ effects: send<Vote>(txn, { type: 'Vote', txn, yes }) })),
    release: action(({ locks }, { txn }) => ({
      locks: resolvers.release(locks, txn),
      effects: [decide(txn, 'abort'), send<AbortAck>(txn, { type: 'AbortAck', txn })],
    })),
    commit: action(['FastCommit', 'Install'], (replica, { txn, keys, snapshot }) => {
      const { env, committed, undurable } = replica;
      const update: Propagate = { type: 'Propagate', txn, seq: committed[env.site] + 1, keys, snapshot };
      return {
        ...listed(replica, env.site, update),
        ...revealed(replica, env.site, update),
        undurable: { ...undurable, [txn]: { seq: update.seq, keys, snapshot } },
        effects: send(otherSites(env), update),
      };
    }),
    tell: action((_, { txn }, decision: Decision) => ({
      effects: call<Decided>(txn, { type: 'Decided', txn, decision }),
    })),
    list: action('Propagate', (replica, update) => ({
      ...listed(replica, update.from, update),
      effects: send<PropagateAck>(update.from, { type: 'PropagateAck', txn: update.txn }),
    })),
    // An update is durable once each written key has reached one of its replicas. A commit is this site's own ack.
    countAck: action(({ env, undurable }, event) => {
      const { txn } = event;
      const { [txn]: update, ...others } = undurable;
      const reached = event.type === 'PropagateAck' ? event.from : env.site;
      const keys = update.keys.filter((x) => !env.scenario.placement[x].includes(reached));
      if (keys.length > 0) return { undurable: { ...others, [txn]: { ...update, keys } } };
      const durable: Durable = { type: 'Durable', txn, seq: update.seq, snapshot: update.snapshot };
      return { undurable: others, effects: send(otherSites(env), durable) };
    }),
    reveal: action('Durable', (replica, m) => ({ ...revealed(replica, m.from, m), effects: decide(m.txn, 'commit') })),
    // Only `published` takes these two steps.
    merge: action(() => ({})),
    complete: action(() => ({})),
  },
}).createMachine({
  id: 'replica',
  context: ({ input: env }) => {
    const none = zero(env.scenario.sites);
    return { env, store: logs.initialStore(env), got: none, committed: none, locks: {}, undurable: {} };
  },
  on: {
    GetSnapshot: { actions: 'giveSnapshot' },
    ReadRequest: { guard: 'hasGotSnapshot', actions: 'read' },
    RemoteVersions: { actions: 'merge' },
    FastCommit: [
      { guard: 'mayCommitFast', actions: ['commit', 'countAck', { type: 'tell', params: 'commit' }] },
      { actions: { type: 'tell', params: 'abort' } },
    ],
    Prepare: [
      { guard: 'mayPrepare', actions: ['lock', { type: 'vote', params: true }] },
      { actions: { type: 'vote', params: false } },
    ],
    Abort: { actions: 'release' },
    Install: { actions: ['commit', 'countAck', { type: 'tell', params: 'commit' }] },
    Complete: { actions: 'complete' },
    Propagate: { guard: 'mayList', actions: 'list' },
    PropagateAck: { actions: 'countAck' },
    Durable: { guard: 'mayReveal', actions: 'reveal' },
  },
  initial: 'unlocked',
  states: resolvers.states,
});

export const replica = defineRole(machine, {
  per: 'site',
  // An acknowledgement matters only from a replica of a key that is not yet durable.
  ignores: ({ context: { env, undurable } }, { type, txn = '', from }) =>
    type === 'PropagateAck' && !undurable[txn]?.keys.some((key) => env.scenario.placement[key].includes(from)),
  unfinished: ({ context }) =>
    resolvers.unfinished({ context }) ??
    Object.keys(context.undurable).map((txn) => `waits for T${txn} to become durable`)[0],
});
