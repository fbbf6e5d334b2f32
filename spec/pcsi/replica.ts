// A site: serves snapshots and reads (Algorithms 2 and 7), resolves conflicts (Algorithm 3), and applies
// updates (Algorithms 5 and 6). An update that must be buffered stays in flight until its guard passes.
import type { Addressed, Changes, Effect, TxnId } from 'isolab';
import { call, decide, defineRole, except, handlers, recordOf, send } from 'isolab';
import { increment, versionLogs as logs, resolvers, type Vector, zero } from 'isolab/common';
import { setup } from 'xstate';
import { localPartitions, partitionsOf } from './partitions.js';
import type { PcsiEnv } from './rules.js';
import type { Flush, Install, Propagate, ToCoordinator, ToReplica, Update, View, Views } from './types.js';
import { hasReached, merge, restrict, stamped, versionsIn } from './views.js';

export interface Replica extends resolvers.Resolver {
  readonly env: PcsiEnv;
  readonly store: logs.Store;
  readonly views: Views;
  /** The last sequence number issued here for each partition. */
  readonly counters: Vector;
  /** Empty as printed: see repairs.ts. */
  readonly chains: Views;
  /** The updates committed or applied here. Empty unless sites pull: see pull.ts. */
  readonly commitLog: Readonly<Record<TxnId, Update>>;
}

export const { types, action, guard } = handlers<Replica, Addressed<ToReplica>>();

/** The timestamps C_t of Algorithm 5, and ComputeTransactionDependency of Algorithm 4. */
export function updateOf({ env, views, counters }: Replica, install: Install): Propagate {
  const { txn, keys, effective, numbers } = install;
  const timestamp = (p: string): logs.Timestamp => numbers[p] ?? { site: env.site, seq: counters[p] };
  const writes = recordOf(keys, (x) => ({ writer: txn, ...timestamp(env.scenario.partitionOf[x]) }));
  const dependencies = merge(stamped(env, effective, writes, -1), ...env.rules.inherited(views, install));
  return { type: 'Propagate', txn, writes, dependencies };
}

/** ApplyUpdates and AdvanceVectorClocks of Algorithm 5. */
function applied({ env, store, views, commitLog }: Replica, { txn, writes, dependencies }: Update): Changes<Replica> {
  const modified = partitionsOf(env, Object.keys(writes)).filter((p) => p in views);
  const ofOthers = (p: string): View => restrict(dependencies, (q) => q !== p);
  const advanced = recordOf(modified, (p) => stamped(env, merge(views[p], ofOthers(p)), writes, 0));
  return {
    store: logs.withWrites(store, writes),
    views: { ...views, ...advanced },
    commitLog: env.rules.pulls ? except(commitLog, { [txn]: { txn, writes, dependencies } }) : commitLog,
  };
}

/** The two tests of Algorithm 6. */
function mayApply({ env, views }: Replica, { writes, dependencies }: Update): boolean {
  return Object.keys(views).every(
    (p) =>
      !(p in dependencies && env.rules.isBehind(views[p][p], dependencies[p])) &&
      versionsIn(env, p, writes).every(({ site, seq }) => views[p][p][site] >= seq - 1),
  );
}

function propagate(env: PcsiEnv, { txn, writes, dependencies }: Update): Effect {
  const others = env.rules.audience(env, Object.keys(writes)).filter((site) => site !== env.site);
  return send<Propagate>(others, { type: 'Propagate', txn, writes, dependencies });
}

/** The rest of Algorithm 5, then the commit messages of Algorithm 3. */
export function commit(replica: Replica, update: Propagate): Changes<Replica> {
  const [{ env }, { txn, writes }] = [replica, update];
  const sent = env.rules.isPeriodic ? send<Flush>(env.site, { ...update, type: 'Flush' }) : propagate(env, update);
  return { ...applied(replica, update), effects: [sent, resolvers.commits(env, txn, writes)] };
}

const machine = setup({
  types,
  guards: {
    ...resolvers.guards,
    // GetRemoteSnapshot returns null: the partition depends on something that the snapshot lacks.
    refusesSnapshot: guard('SnapshotRequest', ({ env, views }, { partition: q, snapshot }) =>
      Object.keys(views[q]).some((r) => r in snapshot && env.rules.isBehind(snapshot[r], views[q][r])),
    ),
    hasReachedSnapshot: guard('AwaitSnapshot', ({ views }, { snapshot }) => hasReached(views, snapshot)),
    // Section V-D: only a remote read waits.
    mayRead: guard('ReadRequest', ({ env: { scenario, site }, views }, { txn, key, vector }) => {
      return scenario.transactions[txn].at === site || hasReached(views, { [scenario.partitionOf[key]]: vector });
    }),
    mayApply: guard(['Propagate', 'Buffered'], mayApply),
    mayApplyPulled: guard('Pulled', mayApply),
    isApplied: guard(({ commitLog }, { txn }) => Object.hasOwn(commitLog, txn)),
    pulls: guard(({ env }) => env.rules.pulls),
  },
  actions: {
    giveLocalSnapshot: action('GetSnapshot', ({ env, views }, { txn, partitions }) => ({
      effects: call<ToCoordinator>(txn, {
        type: 'Snapshot',
        txn,
        snapshot: env.rules.localSnapshot(views, partitions),
      }),
    })),
    giveRemoteSnapshot: action('SnapshotRequest', ({ env, views }, { txn, partition }) => {
      const snapshot = env.rules.remoteSnapshot(views, partition);
      return { effects: send<ToCoordinator>(txn, { type: 'SnapshotReply', txn, partition, snapshot }) };
    }),
    refuseSnapshot: action('SnapshotRequest', (_, { txn, partition }) => ({
      effects: send<ToCoordinator>(txn, { type: 'SnapshotRefused', txn, partition }),
    })),
    endWait: action((_, { txn }) => ({ effects: call<ToCoordinator>(txn, { type: 'CaughtUp', txn }) })),
    // Algorithm 2.
    read: action('ReadRequest', logs.read),
    // RecvPrepare locks item after item, until one fails its test. Those already taken stay until the abort arrives.
    vote: action('Prepare', (replica, prepare) => {
      const [{ env, latest, locks }, { items, snapshot }] = [replica, prepare];
      const stop = items.findIndex(
        (x) => x in locks || !logs.isVisible(latest[x], snapshot[env.scenario.partitionOf[x]]),
      );
      return resolvers.vote(replica, prepare, stop < 0 ? items : items.slice(0, stop));
    }),
    recvCommit: action('Commit', resolvers.recordVersions),
    recvAbort: action(({ locks }, { txn }) => ({
      locks: resolvers.release(locks, txn),
      effects: decide(txn, 'abort'),
    })),
    issueNumber: action('NumberRequest', ({ counters }, { txn, partition }) => ({
      counters: increment(counters, [partition]),
      effects: send<ToCoordinator>(txn, { type: 'NumberReply', txn, partition, seq: counters[partition] + 1 }),
    })),
    // The first loop of Algorithm 5.
    takeNumbers: action('Install', ({ env, counters }, { keys, numbers }) => {
      const numberedHere = partitionsOf(env, keys).filter((p) => !(p in numbers));
      return { counters: increment(counters, numberedHere) };
    }),
    commit: action('Install', (replica, install) => commit(replica, updateOf(replica, install))),
    flush: action('Flush', ({ env }, update) => ({ effects: propagate(env, update) })),
    // Algorithm 6.
    apply: action(['Propagate', 'Buffered', 'Pulled'], (replica, update) => ({
      ...applied(replica, update),
      effects: decide(update.txn, 'commit'),
    })),
    // Only where sites pull: see pull.ts.
    bufferAndPull: action(() => ({})),
    answerPull: action(() => ({})),
  },
}).createMachine({
  id: 'replica',
  context: ({ input: env }) => {
    const views = recordOf(localPartitions(env), (p) => ({ [p]: zero(env.scenario.sites) }));
    const counters = zero(partitionsOf(env, env.scenario.keys));
    return {
      env,
      store: logs.initialStore(env),
      views,
      counters,
      chains: {},
      commitLog: {},
      ...resolvers.initial(env),
    };
  },
  on: {
    GetSnapshot: { actions: 'giveLocalSnapshot' },
    SnapshotRequest: [{ guard: 'refusesSnapshot', actions: 'refuseSnapshot' }, { actions: 'giveRemoteSnapshot' }],
    AwaitSnapshot: { guard: 'hasReachedSnapshot', actions: 'endWait' },
    ReadRequest: { guard: 'mayRead', actions: 'read' },
    Prepare: { actions: 'vote' },
    Commit: { actions: 'recvCommit' },
    Abort: { actions: 'recvAbort' },
    NumberRequest: { actions: 'issueNumber' },
    Install: { actions: ['takeNumbers', 'commit'] },
    Flush: { actions: 'flush' },
    Propagate: [
      { guard: 'isApplied' },
      { guard: 'mayApply', actions: 'apply' },
      { guard: 'pulls', actions: 'bufferAndPull' },
    ],
    Pull: { actions: 'answerPull' },
    Buffered: [{ guard: 'isApplied' }, { guard: 'mayApply', actions: 'apply' }],
    Pulled: [{ guard: 'isApplied' }, { guard: 'mayApplyPulled', actions: 'apply' }],
  },
  initial: 'unlocked',
  states: resolvers.states,
});

export const replica = defineRole(machine, { per: 'site', unfinished: resolvers.unfinished });
