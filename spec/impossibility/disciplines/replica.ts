// The one replica of one key. It is `watched` while some validating query's read of it is still the latest.
import type { Addressed, Env, EnvWith, Key, TxnId } from 'isolab';
import { answer, call, defineRole, handlers, INITIAL, insert, recordRead, recordWrite, send } from 'isolab';
import { setup } from 'xstate';

export const rules = { validates: false, holdsBackUpdates: false, versionToRead: (latest: TxnId): TxnId => latest };

interface Replica {
  readonly env: EnvWith<typeof rules>;
  /** The writer of the latest version, and the validating queries that have read it. */
  readonly latest: TxnId;
  readonly watchers: readonly TxnId[];
}

/** Calls from a coordinator to its own site. */
export type Request = { type: 'Install' | 'ReadFirst'; txn: TxnId };
/** A query travels with the writers of the versions that it has read. */
type ReadSecond = { type: 'ReadSecond'; txn: TxnId; first: TxnId };
export type Validate = { type: 'Validate'; txn: TxnId; first: TxnId; second: TxnId };
/** Only a query that declares its keys sends these. */
export type Release = { type: 'Release'; txn: TxnId; second: TxnId };
type ReadPinned = { type: 'ReadPinned'; txn: TxnId; second: TxnId };
type Event = { type: 'Overwrite' } | Addressed<Request | ReadSecond | Validate | Release | ReadPinned>;

export const { types, action, guard } = handlers<Replica, Event>();
export const keysOf = (env: Env, txn: TxnId): Key[] => env.scenario.transactions[txn].ops.map(({ key }) => key);

const machine = setup({
  types,
  guards: {
    mayInstall: guard(({ env, watchers }) => !env.rules.holdsBackUpdates || watchers.length === 0),
    isStillLatest: guard('Validate', ({ watchers }, { txn }) => watchers.includes(txn)),
    hasWatchers: guard(({ watchers }) => watchers.length > 0),
    hasNoWatchers: guard(({ watchers }) => watchers.length === 0),
  },
  actions: {
    install: action('Install', ({ env, latest }, { txn }) => {
      const [x] = keysOf(env, txn);
      return { latest: txn, effects: [recordRead(txn, x, latest), recordWrite(txn, x), answer(txn, 'commit')] };
    }),
    // A validating query shows its client nothing until it commits: scons-b judges aborted readers too.
    readFirst: action('ReadFirst', ({ env, latest, watchers }, { txn }) => {
      const [[x, y], first] = [keysOf(env, txn), env.rules.versionToRead(latest)];
      const travel = send<ReadSecond>(env.scenario.placement[y], { type: 'ReadSecond', txn, first });
      if (env.rules.validates) return { watchers: insert(watchers, txn), effects: travel };
      return { effects: [recordRead(txn, x, first), travel] };
    }),
    readSecond: action('ReadSecond', ({ env, latest }, { from, txn, first }) => {
      const second = env.rules.versionToRead(latest);
      if (env.rules.validates) return { effects: send<Validate>(from, { type: 'Validate', txn, first, second }) };
      return { effects: [recordRead(txn, keysOf(env, txn)[1], second), answer(txn, 'commit')] };
    }),
    commit: action('Validate', ({ env, watchers }, { txn, first, second }) => {
      const reads = keysOf(env, txn).map((key, n) => recordRead(txn, key, [first, second][n]));
      return { watchers: watchers.filter((id) => id !== txn), effects: [reads, answer(txn, 'commit')] };
    }),
    giveUp: action('Validate', (_, { txn }) => ({ effects: call(txn, { type: 'Retry', txn }) })),
    release: action('Release', ({ env, watchers }, { txn, second }) => ({
      watchers: watchers.filter((id) => id !== txn),
      effects: send<ReadPinned>(env.site, { type: 'ReadPinned', txn, second }),
    })),
    readPinned: action('ReadPinned', ({ env }, { txn, second }) => ({
      effects: [recordRead(txn, keysOf(env, txn)[1], second), answer(txn, 'commit')],
    })),
    forgetWatchers: action(() => ({ watchers: [] })),
  },
}).createMachine({
  id: 'replica',
  context: ({ input: env }) => ({ env, latest: INITIAL, watchers: [] }),
  on: {
    Install: { guard: 'mayInstall', actions: ['install', 'forgetWatchers'] },
    ReadFirst: { actions: 'readFirst' },
    ReadSecond: { actions: 'readSecond' },
    Validate: [{ guard: 'isStillLatest', actions: 'commit' }, { actions: 'giveUp' }],
    Release: { actions: 'release' },
    ReadPinned: { actions: 'readPinned' },
  },
  initial: 'unwatched',
  states: {
    unwatched: { always: { guard: 'hasWatchers', target: 'watched' } },
    // Of an endless stream of updates, only one that a query can notice needs a step.
    watched: {
      on: { Overwrite: { actions: 'forgetWatchers' } },
      always: { guard: 'hasNoWatchers', target: 'unwatched' },
    },
  },
});

export const replica = defineRole(machine, { per: 'site' });
