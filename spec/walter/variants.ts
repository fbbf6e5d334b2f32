// WalterPublished.tla has the twin of `published`, and WalterVariants.tla those of the mutants.
import { override, type Variant } from 'isolab';
import { mutantsOf } from 'isolab/common';
import { countAckUntil, hasEnoughCopies, mergeBy, published } from './published.js';
import { guard, isNextFor, isUnmodified, replica } from './replica.js';

const mutant = mutantsOf('reconstructed');
const mutantOfPaper = mutantsOf('published');
const mayReveal = guard('Durable', ({ committed }, update) => isNextFor(committed, update));
const mayCommitFast = guard('FastCommit', (site, { keys, snapshot }) => isUnmodified(site, keys, snapshot));

export const variants: Record<string, Variant> = {
  reconstructed: {
    kind: 'design',
    summary: 'simpler than the paper: any one replica makes a write durable, and remote reads wait instead',
  },
  'eager-read': mutant('a preferred site answers a remote read before it has received the whole snapshot', {
    overrides: [override(replica, { guards: { hasGotSnapshot: () => true } })],
    tla: { HasGotSnapshot: 'NeverWaits' },
  }),
  'fast-ignores-locks': mutant('a fast commit overlooks the locks of slow commits', {
    overrides: [override(replica, { guards: { mayCommitFast } })],
    tla: { MayCommitFast: 'IgnoresLocks' },
  }),
  published,
  'no-merge': mutantOfPaper("a remote read overlooks the writes that the reader's own site has made", {
    overrides: [override(replica, { actions: { merge: mergeBy((remote) => remote[remote.length - 1]) } })],
    tla: { Merged: 'LastRemote' },
  }),
  'any-replicas': mutantOfPaper('a write is durable at any f + 1 replicas, even without the preferred site', {
    overrides: [override(replica, { actions: { countAck: countAckUntil(hasEnoughCopies) } })],
    tla: { IsDisasterSafe: 'HasEnoughCopies' },
    // With f = 1 it takes three replicas of a key to leave the preferred site out.
    params: { f: 0 },
  }),
  'early-commit': mutantOfPaper("a site commits another's update before it has handled the PROPAGATE message", {
    overrides: [override(replica, { guards: { mayReveal } })],
    tla: { HasListed: 'NeverLacks' },
  }),
};
