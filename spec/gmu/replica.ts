// A site: serves reads (Algorithm 2) and takes part in commits (Algorithm 4).
// One region follows the head of its commit queue, and the other its rounds of garbage collection.
import type { Decision, Key } from 'isolab';
import { call, decide, defineRole, except, INITIAL, insert, keysAt, recordOf, send, setOf } from 'isolab';
import { increment, join, type Vector, zero } from 'isolab/common';
import { setup } from 'xstate';
import { collector } from './garbage.js';
import { appended, visibleIn } from './log.js';
import { action, guard, mostRecentVC, type Replica, types } from './rules.js';
import type { Completed, Lock, Opened, Prepare, QueueEntry, ReadRequest, ReadReturn, Vote, Waiting } from './types.js';

/** Algorithm 2, lines 4-13. There is no answer if garbage collection has taken every version that the reader may see. */
export function readReturn({ env, cLog, store }: Replica, request: ReadRequest): ReadReturn | undefined {
  const { txn, op, key, vc: xactVC, hasRead } = request;
  const vc = hasRead.includes(env.site) ? xactVC : env.rules.maxVC(visibleIn(cLog, xactVC, hasRead), xactVC);
  const ver = store[key].findLast(({ vid }) => hasRead.every((w) => vid[w] <= vc[w]));
  return ver && { type: 'ReadReturn', txn, op, writer: ver.writer, vc, last: ver === store[key].at(-1) };
}

const ownKeys = ({ store }: Replica, keys: readonly Key[]): Key[] => keys.filter((key) => Object.hasOwn(store, key));

/** Algorithm 4, lines 2-3. */
export const locksWanted = (replica: Replica, { txn, rs, ws }: Prepare | Waiting): Lock[] => [
  ...ownKeys(replica, ws).map((key): Lock => ({ txn, key, mode: 'exclusive' })),
  ...ownKeys(replica, replica.env.rules.sharedKeys(rs)).map((key): Lock => ({ txn, key, mode: 'shared' })),
];

export function canLock(replica: Replica, prepare: Prepare | Waiting): boolean {
  const compatible = (a: Lock, b: Lock): boolean => a.key !== b.key || (a.mode === 'shared' && b.mode === 'shared');
  // One that waits may hold some of its locks already.
  const rivals = prepare.type === 'Waiting' ? replica.locks.filter(({ txn }) => txn !== prepare.txn) : replica.locks;
  return locksWanted(replica, prepare).every((wanted) => rivals.every((held) => compatible(wanted, held)));
}

/** Algorithm 3, lines 21-25. */
export const validate = (replica: Replica, { rs, vc }: Prepare | Waiting): boolean =>
  ownKeys(replica, rs).every((k) => replica.env.rules.isValid(replica.store[k].slice(-1)[0].vid, vc, replica.env.site));

const writesHere = ({ env }: Replica, ws: readonly Key[]): boolean =>
  env.rules.writeReplicas(env.scenario, ws).includes(env.site);

/** Algorithm 4, lines 9-12. */
export const prepareVC = (replica: Replica, { ws }: Prepare | Waiting): Vector =>
  writesHere(replica, ws) ? increment(replica.lastPrepVC, [replica.env.site]) : replica.lastPrepVC;

/** The queue is a set, ordered by this site's entry, and ties by transaction id (section 4.2). */
function queueOf({ env, commitQueue }: Replica): QueueEntry[] {
  const rank = ({ txn }: QueueEntry): number => env.scenario.txns.indexOf(txn);
  return commitQueue.toSorted((a, b) => a.vc[env.site] - b.vc[env.site] || rank(a) - rank(b));
}

export const PREPARES = ['Prepare', 'Waiting'] as const;
const onPrepare = [
  { guard: 'knowsOfAbort' },
  { guard: 'locksAndValidates', actions: 'voteYes' },
  { guard: 'mayVoteNo', actions: 'voteNo' },
] as const;

const toPending = { guard: 'headIsPending', target: 'pending' } as const;
const toNone = { guard: 'queueIsEmpty', target: 'none' } as const;

const machine = setup({
  types,
  guards: {
    ...collector.guards,
    // Algorithm 2, lines 2-3.
    canServe: guard('ReadRequest', (replica, request) => {
      const { site: i, rules } = replica.env;
      return (request.hasRead.includes(i) || rules.mayRead(replica, request.vc, i)) && !!readReturn(replica, request);
    }),
    knowsOfAbort: guard(PREPARES, ({ aborted }, { txn }) => aborted.includes(txn)),
    // A conflict stands for the lock timeout. Waiting for the lock is the same PREPARE delivered later.
    mayVoteNo: guard(() => true),
    locksAndValidates: guard(PREPARES, (replica, prepare) => canLock(replica, prepare) && validate(replica, prepare)),
    isAbort: guard('Decided', (_, { decision }) => decision === 'abort'),
    isQueued: guard('Decided', ({ commitQueue }, { txn }) => commitQueue.some((entry) => entry.txn === txn)),
    queueIsEmpty: guard(({ commitQueue }) => commitQueue.length === 0),
    headIsPending: guard((replica) => queueOf(replica)[0]?.status === 'pending'),
    headIsReady: guard((replica) => queueOf(replica)[0]?.status === 'ready'),
  },
  actions: {
    ...collector.actions,
    open: action('Open', (replica, { txn }) => ({
      effects: call<Opened>(txn, { type: 'Opened', txn, vc: mostRecentVC(replica) }),
    })),
    // Algorithm 2, line 13.
    returnVersion: action('ReadRequest', (replica, request) => {
      const reply = readReturn(replica, request);
      return { effects: reply && send(request.from, reply) };
    }),
    // Algorithm 4, line 7.
    voteNo: action('Prepare', (_, { txn, vc }) => ({
      effects: send<Vote>(txn, { type: 'Vote', txn, vc, yes: false }),
    })),
    // Algorithm 4, lines 2-3 and 9-14.
    voteYes: action(PREPARES, (replica, prepare) => {
      const [{ txn, ws }, vc] = [prepare, prepareVC(replica, prepare)];
      const entry: QueueEntry = { txn, vc, keys: ownKeys(replica, ws), status: 'pending' };
      return {
        locks: insert(replica.locks, ...locksWanted(replica, prepare)),
        ...(writesHere(replica, ws) && { lastPrepVC: vc, commitQueue: insert(replica.commitQueue, entry) }),
        effects: send<Vote>(txn, { type: 'Vote', txn, vc, yes: true }),
      };
    }),
    // Algorithm 4, line 18.
    mergeClock: action('Decided', ({ lastPrepVC }, { vc }) => ({ lastPrepVC: join(lastPrepVC, vc) })),
    // Algorithm 4, line 20.
    markReady: action('Decided', ({ commitQueue }, { txn, vc }) => ({
      commitQueue: setOf(commitQueue.map((entry) => (entry.txn === txn ? { ...entry, vc, status: 'ready' } : entry))),
    })),
    // Algorithm 4, line 26.
    discard: action('Decided', (p, { txn }) => ({ commitQueue: p.commitQueue.filter((entry) => entry.txn !== txn) })),
    // Algorithm 4, lines 32-35.
    apply: action((replica) => {
      const [{ txn, vc, keys }, ...rest] = queueOf(replica);
      const written = recordOf(keys, (key) => [...replica.store[key], { writer: txn, vid: vc }]);
      const cLog = appended(replica.cLog, { txn, vc, keys });
      return { store: except(replica.store, written), cLog, commitQueue: setOf(rest) };
    }),
    // Algorithm 4, lines 22-24, 27-29 and 36-38.
    complete: action(['Decided', 'Apply'], ({ env, locks, aborted }, { txn }, decision: Decision) => {
      const isOwn = env.scenario.transactions[txn].at === env.site;
      return {
        locks: locks.filter((lock) => lock.txn !== txn),
        aborted: decision === 'abort' && env.rules.remembersAborts ? insert(aborted, txn) : aborted,
        effects: [decide(txn, decision), isOwn && call<Completed>(txn, { type: 'Completed', txn, decision })],
      };
    }),
  },
}).createMachine({
  id: 'replica',
  context: ({ input: env }) => {
    const none = zero(env.scenario.sites);
    const store = recordOf(keysAt(env.scenario, env.site), () => [{ writer: INITIAL, vid: none }]);
    const cLog = [{ txn: INITIAL, vc: none, keys: [] }];
    const ofCollector = { active: {}, lbVC: {}, collections: 0 };
    return { env, store, cLog, commitQueue: [], lastPrepVC: none, locks: [], aborted: [], ...ofCollector };
  },
  on: {
    Open: { actions: 'open' },
    ReadRequest: { guard: 'canServe', actions: 'returnVersion' },
    Prepare: onPrepare,
    Waiting: onPrepare,
    Decided: [
      { guard: 'isAbort', actions: ['discard', { type: 'complete', params: 'abort' }] },
      { guard: 'isQueued', actions: ['mergeClock', 'markReady'] },
      { actions: ['mergeClock', { type: 'complete', params: 'commit' }] },
    ],
  },
  type: 'parallel',
  states: {
    head: {
      initial: 'none',
      states: {
        none: { always: toPending },
        pending: { always: [{ guard: 'headIsReady', target: 'ready' }, toNone] },
        // Algorithm 4, line 31.
        ready: {
          on: { Apply: { actions: ['apply', { type: 'complete', params: 'commit' }] } },
          always: [toPending, toNone],
        },
      },
    },
    collector: collector.region,
  },
});

export const replica = defineRole(machine, {
  per: 'site',
  events: ({ context }) => {
    const [head] = queueOf(context);
    return [...(head ? [{ type: 'Apply', txn: head.txn } as const] : []), { type: 'Report' }, { type: 'Collect' }];
  },
});
