// Section 8: only the delegate certifies a writeset, and the other sites wait for its vote.
// It compares versions in its own database, so `certified` holds just the writeset whose vote is awaited.
import { type Decision, INITIAL, override, send, type TxnId } from 'isolab';
import { announce } from 'isolab/common';
import { action, guard, replica } from './replica.js';
import type { Database } from './rules.js';
import type { Deliver, Vote } from './types.js';
import { type RowaVariant, replication, variant } from './variants.js';

const isDelegate = ({ env }: Database, txn: TxnId): boolean => env.scenario.transactions[txn].at === env.site;
const awaitsNoVote = ({ certified }: Database): boolean => certified.length === 0;
const isAwaited = ({ certified }: Database, { txn }: Vote): boolean =>
  certified.some((writeset) => writeset.txn === txn);

function isOverwritten({ env, store }: Database, { txn, seen }: Deliver): boolean {
  const keys = env.rules.certifiedKeys(env.scenario.transactions[txn]);
  return keys.some((key) => store[key] !== INITIAL && !seen.includes(store[key]));
}

/** The delegate's two ways to take a writeset: to abort it, or else to commit it. */
function votingWhen(mayVote: (database: Database) => boolean) {
  const votes = (database: Database, { txn }: Deliver): boolean => isDelegate(database, txn) && mayVote(database);
  return {
    failsCertification: guard('Deliver', (database, event) => votes(database, event) && isOverwritten(database, event)),
    mayAdvance: guard('Deliver', votes),
  };
}

const announceAndVote = action((database, { txn }, decision: Decision) => {
  const { env, certified } = database;
  const others = env.scenario.sites.filter((site) => site !== env.site);
  return {
    certified: certified.filter((writeset) => writeset.txn !== txn),
    effects: [
      announce(env, txn, decision),
      isDelegate(database, txn) && send<Vote>(others, { type: 'Vote', txn, decision }),
    ],
  };
});

const voter = override(replica, {
  guards: {
    ...votingWhen(awaitsNoVote),
    commitsLater: guard((database, { txn }) => !isDelegate(database, txn) && awaitsNoVote(database)),
    hasBacklog: guard((database) => !awaitsNoVote(database)),
    isAwaitedCommit: guard('Vote', (database, vote) => isAwaited(database, vote) && vote.decision === 'commit'),
    isAwaited: guard('Vote', isAwaited),
  },
  actions: { announce: announceAndVote },
  events: () => [],
  unfinished: ({ context }) => context.certified.map(({ txn }) => `awaits the vote on T${txn}`)[0],
});

export const weakVoting: Record<string, RowaVariant> = {
  'weak-voting': variant('design', 'only the delegate certifies, and the others follow its vote (section 8)', {
    promises: ['si', 'writesets-dropped', ...replication],
    overrides: [voter],
    tla: {
      OnDelivery: 'VoteOrWait',
      Passes: 'IsCurrent',
      OnDecision: 'SendVote',
      ListAfter: 'Forget',
      StateOf: 'BehindIfListed',
      KeepsWritesets: 'No',
    },
  }),
  'weak-voting-ser': variant('design', 'weak-voting, and the delegate checks the keys that were read as well', {
    basedOn: 'weak-voting',
    promises: ['si', 'ser', 'writesets-dropped', ...replication],
    rules: { certifiedKeys: ({ reads, writes }) => [...reads, ...writes] },
    tla: { CertifiedKeys: 'KeysAccessed' },
  }),
  'vote-ahead': variant('mutant', 'weak-voting, but a delegate votes while an earlier writeset awaits its vote', {
    basedOn: 'weak-voting',
    overrides: [override(replica, { guards: votingWhen(() => true) })],
    tla: { MayVote: 'AtOnce' },
  }),
};
