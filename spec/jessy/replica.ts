// A site: resolves reads (Algorithm 1, lines 4-9) and certifies updates (Algorithm 2, lines 9-28).
// Its state says how far it is with the head of its queue, the first update there that is undecided.
import {
  type Addressed,
  type Changes,
  type Decision,
  defineRole,
  except,
  handlers,
  insert,
  type Key,
  keysAt,
  recordOf,
  type Site,
  send,
  type TxnId,
} from 'isolab';
import { announce } from 'isolab/common';
import { setup } from 'xstate';
import { entry, type JessyEnv } from './rules.js';
import type { Deliver, ReadReply, ReadRequest, Update, Version, Vote } from './types.js';

/** The sites that have voted on one update, by their vote. */
type Ballot = { readonly yes: readonly Site[]; readonly no: readonly Site[] };

export interface Replica {
  readonly env: JessyEnv;
  readonly store: Readonly<Record<Key, readonly Version[]>>;
  readonly queue: readonly Update[];
  /** The undecided updates that this site has voted on, and the votes that it has received on them. */
  readonly voted: readonly TxnId[];
  readonly ballots: Readonly<Record<TxnId, Ballot>>;
  readonly committed: readonly Update[];
  readonly aborted: readonly TxnId[];
}

export const { types, action, guard } = handlers<
  Replica,
  { type: 'Certify'; txn: TxnId } | Addressed<ReadRequest | Deliver | Vote>
>();

/** Algorithm 1, lines 6-8, oldest first. Two versions tie only after a fault; the later id is then the newer. */
function compatible({ env: { rules, scenario }, store }: Replica, { key: x, snapshot }: ReadRequest): Version[] {
  const fits = (version: Version): boolean =>
    Object.entries(snapshot).every(
      ([y, read]) => rules.isNewEnough(x, version, read) && rules.isOldEnough(y, version, read),
    );
  const rank = ({ writer }: Version): number => scenario.txns.indexOf(writer);
  return store[x].filter(fits).sort((a, b) => entry(a.dv, x) - entry(b.dv, x) || rank(a) - rank(b));
}

function isDecided({ committed, aborted }: Replica, txn = ''): boolean {
  return committed.some((update) => update.txn === txn) || aborted.includes(txn);
}

/** Algorithm 2, line 14. */
function undecided({ queue, committed, aborted }: Replica): Update[] {
  const decided = new Set(aborted);
  for (const { txn } of committed) decided.add(txn);
  return queue.filter(({ txn }) => !decided.has(txn));
}

/** Algorithm 2, lines 14-15. A site votes once. */
function readyForVote(replica: Replica): Update[] {
  return replica.env.rules.unblocked(undecided(replica)).filter(({ txn }) => !replica.voted.includes(txn));
}

/** certify(T): the update depends on every rival that writes one of its keys. */
export function certify({ env, queue, committed }: Replica, txn: TxnId): Vote {
  const place = queue.findIndex((update) => update.txn === txn);
  const update = queue[place];
  const dependsOn = (rival: Update): boolean =>
    Object.entries(update.seen).every(([x, seen]) => !(x in rival.seen) || seen >= rival.dv[x]);
  return { type: 'Vote', txn, update, yes: env.rules.rivals(committed, queue.slice(0, place)).every(dependsOn) };
}

/** Algorithm 2, lines 17-18. */
export function cast({ env: { rules, scenario }, voted }: Replica, vote: Vote): Changes<Replica> {
  const audience = insert(rules.writeReplicas(scenario, vote.txn), scenario.transactions[vote.txn].at);
  return { voted: insert(voted, vote.txn), effects: send(audience, vote) };
}

function ballotWith({ ballots }: Replica, { txn, from, yes }: Addressed<Vote>): Ballot {
  const ballot = ballots[txn] ?? { yes: [], no: [] };
  return yes ? { ...ballot, yes: insert(ballot.yes, from) } : { ...ballot, no: insert(ballot.no, from) };
}

/** outcome(T), which is undefined until the voters form a quorum. */
function outcome(replica: Replica, vote: Addressed<Vote>): Decision | undefined {
  const [{ rules, scenario }, { yes, no }] = [replica.env, ballotWith(replica, vote)];
  if (!rules.isQuorum(scenario, vote.txn, [...yes, ...no])) return undefined;
  return rules.isQuorum(scenario, vote.txn, yes) ? 'commit' : 'abort';
}

/** Algorithm 2, lines 22-23. */
export function installed({ env, store }: Replica, update: Update): Replica['store'] {
  const held = Object.keys(update.seen).filter((x) => Object.hasOwn(store, x));
  const written = recordOf(held, (x) => env.rules.install(store[x], env.rules.versionOf(x, update)));
  return except(store, written);
}

const machine = setup({
  types,
  guards: {
    hasCompatibleVersion: guard('ReadRequest', (replica, request) => compatible(replica, request).length > 0),
    outcomeIsCommit: guard('Vote', (replica, vote) => outcome(replica, vote) === 'commit'),
    outcomeIsAbort: guard('Vote', (replica, vote) => outcome(replica, vote) === 'abort'),
    owesVote: guard((replica) => readyForVote(replica).length > 0),
    awaitsVotes: guard((replica) => readyForVote(replica).length === 0 && undecided(replica).length > 0),
    allDecided: guard((replica) => undecided(replica).length === 0),
  },
  actions: {
    // Algorithm 1, line 9.
    readResolve: action('ReadRequest', (replica, request) => {
      const version = replica.env.rules.choose(compatible(replica, request));
      return {
        effects: send<ReadReply>(request.from, { type: 'ReadReply', txn: request.txn, op: request.op, version }),
      };
    }),
    // Algorithm 2, line 11.
    getSubmission: action('Deliver', ({ queue }, { update }) => ({ queue: [...queue, update] })),
    // Algorithm 2, lines 16-18.
    doCertify: action('Certify', (replica, { txn }) => cast(replica, certify(replica, txn))),
    count: action('Vote', (replica, vote) => ({
      ballots: { ...replica.ballots, [vote.txn]: ballotWith(replica, vote) },
    })),
    // Algorithm 2, lines 22-24.
    commit: action('Vote', (replica, { update }) => ({
      store: installed(replica, update),
      committed: insert(replica.committed, update),
    })),
    // Algorithm 2, line 28.
    abort: action('Vote', ({ aborted }, { txn }) => ({ aborted: insert(aborted, txn) })),
    // The wait of Algorithm 1, line 23, ends when the coordinator's own site decides.
    announce: action(({ env, voted, ballots }, { txn }, decision: Decision) => {
      const { [txn]: _, ...others } = ballots;
      return { ballots: others, voted: voted.filter((id) => id !== txn), effects: announce(env, txn, decision) };
    }),
  },
}).createMachine({
  id: 'replica',
  context: ({ input: env }) => {
    const dv = env.rules.initialVector(env.scenario);
    const held = env.rules.objectsOf(env.scenario, keysAt(env.scenario, env.site));
    const store = recordOf(held, () => [env.rules.initialVersion(dv)]);
    return { env, store, queue: [], voted: [], ballots: {}, committed: [], aborted: [] };
  },
  on: {
    ReadRequest: { guard: 'hasCompatibleVersion', actions: 'readResolve' },
    Deliver: { actions: 'getSubmission' },
    // Algorithm 2, lines 21 and 27, ask for a quorum and nothing else: not even for the delivery.
    Vote: [
      { guard: 'outcomeIsCommit', actions: ['commit', { type: 'announce', params: 'commit' }] },
      { guard: 'outcomeIsAbort', actions: ['abort', { type: 'announce', params: 'abort' }] },
      { actions: 'count' },
    ],
  },
  initial: 'idle',
  states: {
    idle: { always: { guard: 'owesVote', target: 'certifying' } },
    certifying: {
      on: { Certify: { actions: 'doCertify' } },
      always: [
        { guard: 'awaitsVotes', target: 'tallying' },
        { guard: 'allDecided', target: 'idle' },
      ],
    },
    tallying: {
      always: [
        { guard: 'owesVote', target: 'certifying' },
        { guard: 'allDecided', target: 'idle' },
      ],
    },
  },
});

export const replica = defineRole(machine, {
  per: 'site',
  events: ({ context }) => readyForVote(context).map(({ txn }) => ({ type: 'Certify', txn })),
  ignores: ({ context }, { type, txn }) => type === 'Vote' && isDecided(context, txn),
  unfinished: ({ context }) => undecided(context).map(({ txn }) => `has not decided T${txn}`)[0],
});
