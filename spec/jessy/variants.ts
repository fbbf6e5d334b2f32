// The repair, and the mutants of the repaired protocol. JessyVariants.tla has their twins.
import { override, recordOf, type Variant } from 'isolab';
import { mutantsOf } from 'isolab/common';
import { coarse, coarseUnserialised } from './coarse.js';
import { action, cast, certify, installed, replica } from './replica.js';
import type { rules } from './rules.js';
import { sparse } from './sparse.js';
import type { Update } from './types.js';

const mutant = mutantsOf<typeof rules>('repaired');

const conflict = (a: Update, b: Update): boolean => Object.keys(a.seen).some((x) => Object.hasOwn(b.seen, x));

const certifyAndInstall = action('Certify', (context, { txn }) => {
  const vote = certify(context, txn);
  return { ...cast(context, vote), store: vote.yes ? installed(context, vote.update) : context.store };
});

export const variants: Record<string, Variant<typeof rules>> = {
  published: {
    kind: 'published',
    summary: 'Algorithms 1 and 2 as printed in version 3 of the report, whose later revision we have not seen',
  },
  repaired: {
    kind: 'repaired',
    summary: 'certifies an update only against its predecessors in the queue',
    // As printed, a site can commit a successor of an update before it votes on the update.
    rules: {
      rivals(committed, predecessors) {
        const earlier = new Set(predecessors.map(({ txn }) => txn));
        return committed.filter(({ txn }) => earlier.has(txn));
      },
    },
    tla: { Rivals: 'CommittedPredecessors' },
  },
  sparse,
  coarse,
  'conflict-queue': {
    kind: 'design',
    summary: 'repaired, but a vote waits only for the predecessors that write one of the same keys',
    basedOn: 'repaired',
    rules: {
      unblocked: (undecided) =>
        undecided.filter((update, place) => !undecided.slice(0, place).some((earlier) => conflict(earlier, update))),
    },
    tla: { Unblocked: 'ConflictsDecided' },
  },
  'too-old-read': mutant('drops Algorithm 1 line 7, so a read may be older than the snapshot demands', {
    rules: { isNewEnough: () => true },
    tla: { IsNewEnough: 'AnyAge' },
  }),
  'too-new-read': mutant('drops Algorithm 1 line 8, so a read may be newer than the snapshot allows', {
    rules: { isOldEnough: () => true },
    tla: { IsOldEnough: 'AnyAge' },
  }),
  'shallow-vector': mutant("a dependence vector takes only each read key's own entry", {
    rules: { inherited: (key, { dv }) => recordOf(Object.keys(dv), (x) => (x === key ? dv[x] : 0)) },
    tla: { Inherited: 'OwnEntry' },
  }),
  'eager-vote': mutant('drops Algorithm 2 line 15, so a replica votes before the predecessors are decided', {
    rules: { unblocked: (undecided) => undecided },
    tla: { Unblocked: 'NeverBlocked' },
  }),
  'early-install': mutant('a replica installs an update when it votes yes, before the outcome is known', {
    overrides: [override(replica, { actions: { doCertify: certifyAndInstall } })],
    tla: { StoreAfterVote: 'InstalledIfCertified' },
  }),
  'one-vote-quorum': mutant('any one vote is a quorum', {
    rules: { isQuorum: (_scenario, _txn, voters) => voters.length > 0 },
    tla: { IsQuorum: 'AnyVoter' },
  }),
  'newest-only': mutant('a replica keeps only the version it installed last', {
    rules: { install: (_, version) => [version] },
    tla: { WithVersion: 'OnlyVersion' },
  }),
  'oldest-read': mutant('a replica answers with the oldest compatible version', {
    rules: { choose: ([oldest]) => oldest },
    tla: { VersionToRead: 'OldestVersion' },
  }),
  broadcast: mutant('an update is multicast to every site', {
    rules: { writeReplicas: ({ sites }) => sites },
    tla: { WReplicas: 'EverySite' },
  }),
  'pairwise-order': mutant('the multicast orders messages only pairwise', { multicast: 'pairwise' }),
  'coarse-unserialised': coarseUnserialised,
};
