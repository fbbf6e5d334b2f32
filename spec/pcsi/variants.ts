// PcsiVariants.tla has the twins of the mutants.
import { decide, override, type Variant } from 'isolab';
import { covers, mutantsOf, resolvers } from 'isolab/common';
import { pulling } from './pull.js';
import { neverRefuses, repairsWithout } from './repairs.js';
import { action, replica } from './replica.js';
import type { rules } from './rules.js';
import { restrict } from './views.js';

const mutant = mutantsOf<typeof rules>('published');
const mutantOfPull = mutantsOf<typeof rules>('pull');
const without = (repair: Parameters<typeof repairsWithout>[0], summary: string): Variant =>
  mutant(`repaired, but ${summary}`, repairsWithout(repair));

const freeAll = action('Abort', ({ locks }, { txn, items }) => ({
  locks: resolvers.unlock(locks, (x) => items.includes(x)),
  effects: decide(txn, 'abort'),
}));

export const variants: Record<string, Variant<typeof rules>> = {
  published: { kind: 'published', summary: 'Algorithms 1 to 7 as printed' },
  repaired: {
    kind: 'repaired',
    summary: 'joins whole dependency views into the snapshot, and numbers remote partitions at the coordinator',
    ...repairsWithout(),
  },
  periodic: {
    kind: 'design',
    summary: 'repaired, with updates that wait at their site for the next period, as in section VI',
    basedOn: 'repaired',
    rules: { isPeriodic: true },
    mayWait: ['ReadRequest', 'Propagate', 'Flush'],
    tla: { IsPeriodic: 'Yes' },
  },
  pull: {
    kind: 'published',
    summary: 'as printed, with sites that pull the updates they lack, as Algorithm 6 allows',
    ...pulling,
  },
  'pull-repaired': {
    kind: 'design',
    summary: 'repaired, with sites that pull the updates they lack',
    basedOn: 'repaired',
    ...pulling,
  },

  // The designs that section IV rejects.
  'naive-dependencies': mutant('an update waits only for what it read and overwrote (Figure 1)', {
    rules: { inherited: () => [] },
    tla: { Inherited: 'NoViews' },
  }),
  'naive-snapshot': mutant('a replica never refuses a remote snapshot (Figures 2 and 3)', {
    overrides: [neverRefuses],
    tla: { Refuses: 'NeverRefuses' },
  }),

  'strict-order': mutant('reads < in Algorithms 6 and 7 as the strict order on vectors', {
    rules: { isBehind: (a, b) => !covers(a, b) && covers(b, a) },
    tla: { IsBehind: 'IsStrictlyBelow' },
  }),
  'abort-frees-all': mutant("an abort frees its items' locks, whoever holds them", {
    overrides: [override(replica, { actions: { recvAbort: freeAll } })],
    tla: { FreedBy: 'AllItems' },
  }),
  'skip-own-view': mutant("Algorithm 4 leaves a partition's own vector out of its dependency view", {
    rules: { inherited: (views, m) => Object.keys(m.effective).map((p) => restrict(views[p] ?? {}, (q) => q !== p)) },
    tla: { Inherited: 'ViewsOfOthers' },
  }),
  broadcast: mutant('an update is propagated to every site', {
    rules: { audience: ({ scenario }) => scenario.sites },
    tla: { Audience: 'EverySite' },
  }),

  'pull-untested': mutantOfPull('pull, but a pulled update is applied without the tests of Algorithm 6', {
    overrides: [override(replica, { guards: { mayApplyPulled: () => true } })],
    tla: { MayApplyPulled: 'Untested' },
  }),
  'pull-twice': mutantOfPull('pull, but an update that arrives a second time is applied again', {
    overrides: [override(replica, { guards: { isApplied: () => false } })],
    tla: { IsApplied: 'NeverApplied' },
  }),

  'no-join': without('join', 'the snapshot is taken as in Algorithm 7'),
  'no-local-wait': without('localWait', 'a transaction does not wait for its own site to reach the snapshot'),
  'no-snapshot-dependencies': without('snapshotDependencies', 'an update does not depend on its whole snapshot'),
  'no-own-numbers': without('ownNumbers', 'a replica of a remote partition issues the sequence number'),
  'no-chain': without('chain', "a site's writers of a remote partition do not inherit each other's dependencies"),
};
