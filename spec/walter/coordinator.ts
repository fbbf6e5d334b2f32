// A transaction at its site. It commits there at once if that site is preferred for all its writes (fast
// commit), and otherwise after two-phase commit with their preferred sites (slow commit).
import type { Addressed, Site, TxnId } from 'isolab';
import { call, decide, defineRole, handlers, insert, nextKey, transactionOf } from 'isolab';
import type { Decided, Vector } from 'isolab/common';
import { endings, finishRead, versionLogs as logs, ownEvents, resolvers, toEnding, votingStates } from 'isolab/common';
import { setup } from 'xstate';
import type { AbortAck, Install, Vote } from './types.js';

export interface Coordinator extends resolvers.Coordinator {
  /** startVTS. */
  readonly snapshot: Vector;
  /** The preferred sites that voted yes and have not acknowledged an abort. */
  readonly lockedAt: readonly Site[];
}

const STEPS = ['Begin', 'Read', 'Submit', 'LocalCommit'] as const;
type Message = logs.Snapshot | logs.ReadReply | Vote | AbortAck | Decided;
type Event = { type: (typeof STEPS)[number]; txn: TxnId } | Addressed<Message>;

const BLANK = { snapshot: {}, awaited: [], lockedAt: [] };
const { types, action, guard } = handlers<Coordinator, Event>();
const parts = resolvers.coordinatorParts<Coordinator, Event>(BLANK, ({ lockedAt }, { from, yes }) =>
  yes ? { lockedAt: insert(lockedAt, from) } : {},
);

const machine = setup({
  types,
  guards: {
    ...parts.guards,
    isPreferredHere: guard(({ env }, { txn }) => resolvers.votersOf(env, txn).every((site) => site === env.site)),
    allReleased: guard(({ lockedAt }) => lockedAt.length === 0),
  },
  actions: {
    ...parts.actions,
    begin: action('Snapshot', (_, { snapshot }) => ({ snapshot })),
    // The first replica of a key is its preferred site.
    requestRead: action((context) => {
      const [{ env, snapshot }, replicas] = [context, context.env.scenario.placement[nextKey(context)]];
      return logs.requestRead(context, replicas.includes(env.site) ? env.site : replicas[0], snapshot);
    }),
    finishRead: action('ReadReply', (context, { version }) => finishRead(context, version.writer)),
    commitHere: action(({ env, snapshot }, { txn }, type: Install['type']) => ({
      effects: call<Install>(env.site, { type, txn, keys: transactionOf({ env }).writes, snapshot }),
    })),
    sendAborts: action(({ env, lockedAt }, { txn }) => ({
      effects: [decide(txn, 'abort'), resolvers.aborts(env, txn, lockedAt)],
    })),
    countRelease: action('AbortAck', ({ lockedAt }, m) => ({ lockedAt: lockedAt.filter((site) => site !== m.from) })),
  },
}).createMachine({
  id: 'coordinator',
  context: ({ input: env }) => ({ env, done: 0, ...BLANK }),
  initial: 'idle',
  states: {
    idle: {
      on: { Begin: { actions: 'askOwnSite' }, Snapshot: { target: 'executing', actions: ['begin', 'bufferWrites'] } },
    },
    executing: {
      on: { Read: { target: 'reading', actions: 'requestRead' } },
      always: { guard: 'hasExecuted', target: 'executed' },
    },
    reading: { on: { ReadReply: { target: 'executing', actions: 'finishRead' } } },
    executed: {
      on: {
        Submit: [
          { guard: 'isFinishedQuery', target: 'committed' },
          { guard: 'isPreferredHere', target: 'committing', actions: { type: 'commitHere', params: 'FastCommit' } },
          { target: 'voting', actions: 'prepare' },
        ],
      },
    },
    ...votingStates({ target: 'validated' }, { target: 'releasing', actions: 'sendAborts' }),
    releasing: { on: { AbortAck: { actions: 'countRelease' } }, always: { guard: 'allReleased', target: 'aborted' } },
    validated: { on: { LocalCommit: { target: 'committing', actions: { type: 'commitHere', params: 'Install' } } } },
    // The site answers within the step, except for a commit under `published`.
    committing: { on: { Decided: toEnding } },
    ...endings,
  },
});

export const coordinator = defineRole(machine, {
  per: 'transaction',
  events: ({ context }) => ownEvents(context, ...STEPS),
});
