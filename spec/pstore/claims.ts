import type { Claim } from 'isolab';
import { claimsOf } from 'isolab/common';

export const promises: readonly string[] = ['ser', 'agreement', 'termination', 'genuine'];

const published = claimsOf('published', promises);
const repaired = claimsOf('repaired', promises);
const nonTrivial = [...promises, 'non-trivial-updates'];

/** The thesis promises only non-trivial updates: a read can come from a lagging replica, and its update then aborts. */
const LAGGING: Partial<Claim> = {
  holds: nonTrivial,
  violated: ['obstruction-free'],
  reachable: ['2: x0 a', '2: x1 c'],
};

export const claims: readonly Claim[] = [
  // No site holds a written key, so none collects the votes.
  published('global-query', {
    holds: ['ser', 'agreement', 'genuine'],
    violated: ['termination', 'wait-free-queries'],
    unreachable: ['a: x0 y0 c'],
  }),
  published('write-skew', { holds: nonTrivial, unreachable: ['1: y0 x0 c ; 2: x0 y0 c'] }),
  published('stale-read', { reachable: ['a: x1 c'] }),
  published('back-to-back', LAGGING),

  repaired('write-skew', {
    holds: nonTrivial,
    reachable: ['1: y0 x0 c ; 2: x0 y0 a', '1: y0 x0 c ; 2: x1 y0 c'],
    unreachable: ['1: y0 x0 c ; 2: x0 y0 c'],
  }),
  repaired('global-query', { holds: [...promises, 'wait-free-queries'], reachable: ['a: x0 y0 c'] }),
  repaired('lost-update', { reachable: ['1: x0 c ; 2: x0 a'] }),
  // There is no snapshot: a query may read stale or inconsistent versions, and then aborts.
  repaired('stale-read', {
    holds: [...promises, 'strict-ser'],
    violated: ['wait-free-queries'],
    reachable: ['a: x0 a'],
    unreachable: ['a: x0 c'],
  }),
  repaired('atomic-pair', { violated: ['cons', 'wait-free-queries'], reachable: ['a: x0 y1 a'] }),
  repaired('half-conflict'),
  repaired('blind-writes'),
  repaired('second-read', { reachable: ['a: x1 x0 a'], unreachable: ['a: x1 x0 c'] }),
  repaired('commuting', { unreachable: ['1: y0 a', 'a: x0 z0 a'] }),
  repaired('back-to-back', LAGGING),

  { variant: 'uncertified-query', scenario: 'atomic-pair', violated: ['ser'], reachable: ['a: x0 y1 c'] },
  { variant: 'eager-vote', scenario: 'lost-update', violated: ['ser', 'agreement'] },
  { variant: 'one-vote-quorum', scenario: 'half-conflict', violated: ['ser', 'agreement'] },
];
