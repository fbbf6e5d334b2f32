// The process that runs one transaction (Algorithm 1) and coordinates its two-phase commit (Algorithm 3).
// Each step runs on until the transaction has to wait again.
import type { Client, Decision, Message, Site } from 'isolab';
import { call, decide, defineRole, handlers, insert, nextKey, recordOf, replicasOf, send, transactionOf } from 'isolab';
import type { Vector, VoteCollector } from 'isolab/common';
import { clientParts, endings, finishRead, join, ownEvents, toEnding, voteParts, zero } from 'isolab/common';
import { type SnapshotFrom, setup } from 'xstate';
import type { Replica } from './rules.js';
import type { CoordinatorEvent, Decided, Prepare, ReadRequest, Request } from './types.js';

/** A field is zero or empty outside the phase that uses it, which keeps the states few. */
export interface Coordinator extends Client, VoteCollector {
  readonly env: Replica['env'];
  /** T.VC. */
  readonly xactVC: Vector;
  readonly hasRead: readonly Site[];
  /** It stays after a commit, for the paper's lemmas. */
  readonly commitVC: Vector;
}

export const { types, action, guard } = handlers<Coordinator, CoordinatorEvent>();
const client = clientParts<Coordinator, CoordinatorEvent>();
// Algorithm 3, line 13.
const votes = voteParts<Coordinator, CoordinatorEvent>(({ commitVC }, { vc }) => ({ commitVC: join(commitVC, vc) }));

/** T.ws ≠ ∅. */
export const hasWritten = ({ env, done }: Coordinator): boolean =>
  transactionOf({ env }).ops.some(({ kind }, n) => n < done && kind === 'w');

/** Algorithm 3, line 6. */
function voters({ env }: Coordinator): Site[] {
  const { reads, writes, at } = transactionOf({ env });
  return insert(replicasOf(env.scenario, reads), ...env.rules.writeReplicas(env.scenario, writes), at);
}

/** Algorithm 3, lines 14-16. */
export function finalCommitVC({ env, commitVC }: Coordinator): Vector {
  const xactVN = Math.max(...Object.values(commitVC));
  const written = env.rules.writeReplicas(env.scenario, transactionOf({ env }).writes);
  return { ...env.rules.inherited(commitVC), ...recordOf(written, () => xactVN) };
}

const deciding = (params: Decision) => ({ target: 'completing', actions: { type: 'decide', params } }) as const;

const machine = setup({
  types,
  guards: {
    ...client.guards,
    ...votes.guards,
    // Algorithm 1, line 14.
    isStaleAfterWrite: guard('ReadReturn', (context, { last }) => !last && hasWritten(context)),
    mayTimeOut: guard(({ env }) => env.scenario.timeouts),
  },
  actions: {
    ...client.actions,
    ...votes.actions,
    // Section 4.3: T.VC starts as the site's CLog.mostRecentVC.
    askSite: action(({ env }) => ({ effects: call<Request>(env.site, { type: 'Open', txn: env.self }) })),
    start: action('Opened', (_, { vc }) => ({ xactVC: vc })),
    // Algorithm 1, lines 7-11.
    requestRead: action(({ env, done, xactVC: vc, hasRead }) => {
      const key = nextKey({ env, done });
      const target = env.scenario.placement[key].includes(env.site) ? env.site : env.scenario.placement[key];
      return { effects: send<ReadRequest>(target, { type: 'ReadRequest', txn: env.self, op: done, key, vc, hasRead }) };
    }),
    // Algorithm 1, lines 13 and 16-18.
    finishRead: action('ReadReturn', (context, { from, vc, writer }) => ({
      hasRead: insert(context.hasRead, from),
      xactVC: join(context.xactVC, vc),
      ...finishRead(context, writer),
    })),
    // Section 4.6: a site knows the vectors of its active transactions.
    tellCollector: action(({ env: { rules, site, self: txn }, xactVC: vc }, _, type: 'Pin' | 'Unpin') => ({
      effects: rules.collectsGarbage && call<Request>(site, { type, txn, vc }),
    })),
    forgetSnapshot: action(({ env }) => ({ xactVC: zero(env.scenario.sites), hasRead: [] })),
    // Algorithm 3, lines 4-6.
    prepare: action((context) => {
      const [{ id: txn, reads: rs, writes: ws }, vc] = [transactionOf(context), context.xactVC];
      const awaited = voters(context);
      return { commitVC: vc, awaited, effects: send<Prepare>(awaited, { type: 'Prepare', txn, rs, ws, vc }) };
    }),
    // Algorithm 3, line 17. No site looks at the vector of an abort.
    decide: action((context, _, decision: Decision) => {
      const { rules, scenario, self: txn } = context.env;
      const vc = decision === 'commit' ? finalCommitVC(context) : zero(scenario.sites);
      const sent = send<Decided>(rules.audience(voters(context), scenario), { type: 'Decided', txn, vc, decision });
      return { commitVC: vc, awaited: [], effects: [decide(txn, decision), sent] };
    }),
  },
}).createMachine({
  id: 'coordinator',
  context: ({ input: env }) => {
    const none = zero(env.scenario.sites);
    return { env, done: 0, xactVC: none, hasRead: [], awaited: [], commitVC: none };
  },
  initial: 'idle',
  states: {
    idle: { on: { Begin: { target: 'opening', actions: 'askSite' } } },
    opening: { on: { Opened: { target: 'executing', actions: ['start', 'bufferWrites'] } } },
    executing: {
      always: [
        { guard: 'hasOperationLeft', target: 'reading', actions: 'requestRead' },
        { guard: 'isFinishedQuery', target: 'committed', actions: 'forgetSnapshot' },
        { target: 'preparing', actions: ['prepare', 'forgetSnapshot'] },
      ],
    },
    reading: {
      entry: { type: 'tellCollector', params: 'Pin' },
      exit: { type: 'tellCollector', params: 'Unpin' },
      on: {
        ReadReturn: [
          { guard: 'isStaleAfterWrite', target: 'aborted', actions: 'forgetSnapshot' },
          { target: 'executing', actions: 'finishRead' },
        ],
      },
    },
    // Algorithm 3, lines 7-13.
    preparing: {
      on: {
        Vote: [{ guard: 'isNo', ...deciding('abort') }, { actions: 'countVote' }],
        Timeout: { guard: 'mayTimeOut', ...deciding('abort') },
      },
      always: { guard: 'allVoted', ...deciding('commit') },
    },
    // Algorithm 3, line 18.
    completing: { on: { Completed: toEnding } },
    ...endings,
  },
});

/** The first reply ends a read, and the decision ends the vote. */
function isOver({ value, context }: SnapshotFrom<typeof machine>, message: Message): boolean {
  if (message.type === 'Vote') return value !== 'preparing';
  return 'op' in message && !(value === 'reading' && message.op === context.done);
}

export const coordinator = defineRole(machine, {
  per: 'transaction',
  events: ({ context }) => ownEvents(context, 'Begin', 'Timeout'),
  ignores: isOver,
  withdraws: isOver,
});
