// Runs one transaction at its delegate, the site `at`, and multicasts its writeset (section 5).
import type { Addressed, Client, Decision, TxnId } from 'isolab';
import { answer, bufferWrites, call, defineRole, handlers, insert, isQuery, multicast, nextKey, send } from 'isolab';
import { clientParts, type Decided, endings, finishRead, ownEvents, toEnding } from 'isolab/common';
import { setup } from 'xstate';
import type { Database } from './rules.js';
import type { Deliver, Open, Opened, Session, Snapshot } from './types.js';

export interface Coordinator extends Client {
  readonly env: Database['env'];
  /** The earlier transactions of the session that are yet to be heard from, and the updates that they made or saw. */
  readonly awaited: readonly TxnId[];
  readonly session: readonly TxnId[];
  readonly snapshot: Snapshot;
}
type Event = { type: 'Begin' | 'Read' | 'Submit' | 'Scan'; txn: TxnId } | Addressed<Session | Opened | Decided>;

export const { types, action, guard } = handlers<Coordinator, Event>();

const machine = setup({
  types,
  guards: { ...clientParts<Coordinator, Event>().guards, knowsSession: guard(({ awaited }) => awaited.length === 0) },
  actions: {
    joinSession: action('Session', ({ awaited, session }, { txn, seen }) => ({
      awaited: awaited.filter((other) => other !== txn),
      session: insert(session, ...seen),
    })),
    requestSnapshot: action(({ env, session }, { txn }) => ({
      effects: call<Open>(env.site, { type: 'Open', txn, session }),
    })),
    // A site has recorded the first operation, at the instant of the snapshot.
    adoptSnapshot: action('Opened', (client, { snapshot }) => ({ snapshot, ...bufferWrites(client, 1) })),
    read: action((client) => finishRead(client, client.snapshot.versions[nextKey(client)])),
    multicastWriteset: action(({ env, snapshot: { seen } }, { txn }) => {
      const keys = env.scenario.transactions[txn].writes;
      return { effects: multicast<Deliver>(env.scenario.sites, { type: 'Deliver', txn, keys, seen }) };
    }),
    precheck: action(() => ({})),
    answer: action(({ env, snapshot }, { txn }, decision: Decision) => {
      const seen = decision === 'commit' && !isQuery({ env }) ? insert(snapshot.seen, txn) : snapshot.seen;
      const next = env.scenario.txns.filter((id) => env.rules.sessionOf(env.scenario.transactions[id]).includes(txn));
      return { effects: [answer(txn, decision), send<Session>(next, { type: 'Session', txn, seen })] };
    }),
  },
}).createMachine({
  id: 'coordinator',
  context: ({ input: env }) => {
    const awaited = env.rules.sessionOf(env.scenario.transactions[env.self]);
    return { env, awaited, session: [], snapshot: { seen: [], versions: {} }, done: 0 };
  },
  initial: 'resuming',
  states: {
    resuming: { on: { Session: { actions: 'joinSession' } }, always: { guard: 'knowsSession', target: 'ready' } },
    ready: { on: { Begin: { target: 'starting', actions: 'requestSnapshot' } } },
    starting: { on: { Opened: { target: 'executing', actions: 'adoptSnapshot' } } },
    executing: {
      on: {
        Read: { guard: 'hasOperationLeft', actions: 'read' },
        Submit: [
          { guard: 'isFinishedQuery', target: 'committed' },
          { guard: 'isFinishedUpdate', target: 'submitted', actions: 'multicastWriteset' },
        ],
        // Only early-abort.ts offers this event, and the abort that may answer it.
        Scan: { actions: 'precheck' },
        Decided: toEnding,
      },
    },
    submitted: { on: { Decided: toEnding } },
    ...endings,
  },
});

export const coordinator = defineRole(machine, {
  per: 'transaction',
  events: ({ context }) => ownEvents(context, 'Begin', 'Read', 'Submit'),
});
