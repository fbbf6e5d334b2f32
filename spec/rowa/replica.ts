// A site: an SI database with every key, which certifies writesets as it delivers them (section 5).
// Its state says how its commits stand to the certified sequence.
import type { Addressed, Decision, TxnId } from 'isolab';
import { call, defineRole, except, handlers, INITIAL, insert, recordFirst, recordOf } from 'isolab';
import { announce } from 'isolab/common';
import { setup } from 'xstate';
import { type Database, missesWriteset } from './rules.js';
import type { Ack, Collect, Deliver, Open, Opened, Precheck, Release, Start, Vote, Writeset } from './types.js';

type Event =
  { type: 'Apply'; txn: TxnId } | Addressed<Open | Start | Deliver | Ack | Precheck | Vote | Release | Collect>;
export const { types, action, guard } = handlers<Database, Event>();

/** Only a certified writeset is ever applied, so equal lengths spare the search. */
const backlog = ({ certified, applied }: Database): Writeset[] =>
  certified.length === applied.length ? [] : certified.filter(({ txn }) => !applied.includes(txn));

/** Section 8: the commits are not a prefix of the certified sequence. */
export const hasHole = ({ certified, applied }: Database): boolean =>
  certified.slice(applied.length).some(({ txn }) => applied.includes(txn));

/** b_i is the first operation. */
const recordBegin = action(({ env, store }, { txn }) => {
  const [{ kind, key }] = env.scenario.transactions[txn].ops;
  return { effects: recordFirst(kind === 'r' ? { kind, txn, key, version: store[key] } : { kind, txn, key }) };
});

const commit = ['install', 'acknowledge', { type: 'announce', params: 'commit' }] as const;
const abort = { type: 'announce', params: 'abort' } as const;

const machine = setup({
  types,
  guards: {
    mayOpen: guard('Open', (database, { session }) => database.env.rules.mayOpen(database, session)),
    isDelegate: guard(({ env }, { txn }) => env.scenario.transactions[txn].at === env.site),
    failsCertification: guard('Deliver', (database, { txn, seen }) => {
      const { rules, scenario } = database.env;
      return missesWriteset(database, rules.certifiedKeys(scenario.transactions[txn]), seen);
    }),
    // Assumption 5: delivery, certification and commit are one step, which waits for no other site.
    commitsLater: () => false,
    mayAdvance: () => true,
    hasHole: guard(hasHole),
    hasBacklog: guard((database) => backlog(database).length > 0),
    // The variants of section 8 fill in these guards, and the actions `markStart` and `passOn`.
    isDoomed: () => false,
    isAwaitedCommit: () => false,
    isAwaited: () => false,
    mayRelease: () => false,
  },
  actions: {
    recordBegin,
    // Section 6 puts b_i at the first site that delivers the start message.
    recordRemoteBegin: recordBegin,
    giveSnapshot: action(({ applied, store }, { txn }) => ({
      effects: call<Opened>(txn, { type: 'Opened', txn, snapshot: { seen: applied, versions: store } }),
    })),
    accept: action('Deliver', ({ certified }, { txn, keys }) => ({ certified: [...certified, { txn, keys }] })),
    install: action(({ store, certified, applied }, { txn }) => {
      const keys = certified.filter((writeset) => writeset.txn === txn).flatMap((writeset) => writeset.keys);
      const versions = recordOf(keys, () => txn);
      return { store: except(store, versions), applied: insert(applied, txn) };
    }),
    acknowledge: action(() => ({})),
    countAck: action('Ack', ({ acked }, { from, count }) => ({
      acked: { ...acked, [from]: Math.max(acked[from], count) },
    })),
    // Definition 7 dates a commit at the first site; the client hears of it from the delegate.
    announce: action(({ env }, { txn }, decision: Decision) => ({ effects: announce(env, txn, decision) })),
    markStart: action(() => ({})),
    passOn: action(() => ({})),
    forget: action(({ certified }, { txn }) => ({ certified: certified.filter((writeset) => writeset.txn !== txn) })),
  },
}).createMachine({
  id: 'replica',
  context: ({ input: env }) => {
    const store = recordOf(env.scenario.keys, () => INITIAL);
    const others = env.scenario.sites.filter((site) => site !== env.site);
    return { env, store, certified: [], applied: [], acked: recordOf(others, () => 0) };
  },
  on: {
    Open: { guard: 'mayOpen', actions: ['recordBegin', 'markStart', 'giveSnapshot'] },
    Start: [{ guard: 'isDelegate', actions: ['recordBegin', 'giveSnapshot'] }, { actions: 'recordRemoteBegin' }],
    Deliver: [
      { guard: 'failsCertification', actions: abort },
      { guard: 'commitsLater', target: '.reviewing', actions: 'accept' },
      { guard: 'mayAdvance', actions: ['accept', ...commit] },
    ],
    Ack: { actions: 'countAck' },
    // Only the variants of section 8 send these.
    Precheck: { guard: 'isDoomed', actions: abort },
    Vote: [
      { guard: 'isAwaitedCommit', target: '.reviewing', actions: commit },
      { guard: 'isAwaited', target: '.reviewing', actions: abort },
    ],
    Release: { guard: 'mayRelease', actions: 'passOn' },
    Collect: { actions: 'forget' },
  },
  initial: 'current',
  states: {
    current: {},
    behind: { on: { Apply: { target: 'reviewing', actions: commit } } },
    holed: { on: { Apply: { target: 'reviewing', actions: commit } } },
    reviewing: {
      always: [{ guard: 'hasHole', target: 'holed' }, { guard: 'hasBacklog', target: 'behind' }, { target: 'current' }],
    },
  },
});

export const replica = defineRole(machine, {
  per: 'site',
  events: ({ context }) =>
    backlog(context)
      .filter((later, n, all) => !all.slice(0, n).some((earlier) => context.env.rules.mustFollow(later, earlier)))
      .map(({ txn }) => ({ type: 'Apply', txn })),
  unfinished: ({ context }) => backlog(context).map(({ txn }) => `has not committed T${txn}`)[0],
});
