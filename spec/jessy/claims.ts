import type { Claim } from 'isolab';

export const promises: readonly string[] = ['nmsi', 'agreement', 'termination', 'genuine', 'wait-free-queries'];

const [OBSTRUCTION_FREE, SETTLED, QUIESCENT] = [
  'obstruction-free',
  'obstruction-free-settled',
  'obstruction-free-quiescent',
];
const [NEVER_WAIT, CONFLICTS_WAIT] = ['queries-never-wait', 'only-write-conflicts-wait'];

const repaired = (scenario: string, more: Partial<Claim> = {}): Claim => ({
  variant: 'repaired',
  scenario,
  holds: promises,
  ...more,
});

export const claims: readonly Claim[] = [
  // A replica certifies an update against its own successor.
  {
    variant: 'published',
    scenario: 'lost-update',
    holds: ['aca', 'cons', 'genuine'],
    violated: ['nmsi', 'wcf', 'agreement', 'non-trivial'],
    reachable: ['1: x0 y0 c ; 2: y1 c ; 3: x0 c'],
  },
  {
    variant: 'published',
    scenario: 'two-replicas',
    holds: ['nmsi'],
    violated: ['agreement'],
    reachable: ['1: x0 a ; 2: x1 c'],
  },
  { variant: 'published', scenario: 'blocked-query', violated: ['termination', 'wait-free-queries', 'non-trivial'] },
  { variant: 'published', scenario: 'foreign-commit', violated: ['agreement'] },

  repaired('lost-update', { holds: [...promises, 'non-trivial'], unreachable: ['1: x0 y0 c ; 3: x0 c'] }),
  repaired('one-replica', { reachable: ['1: x0 c ; 2: x0 a', '1: x0 c ; 2: x1 c'] }),
  repaired('two-replicas', { unreachable: ['1: x0 a ; 2: x1 c'] }),
  repaired('long-fork', { reachable: ['a: x0 y2 c ; b: y0 x1 c'] }),
  repaired('blocked-query', { holds: [...promises, 'non-trivial'] }),
  ...['stale-read', 'stale-dependency', 'foreign-commit', 'chain'].map((scenario) => repaired(scenario)),

  // Proposition 6 fails: a replica that lags serves a version on which no update can commit.
  ...['published', 'repaired'].flatMap((variant) => [
    { variant, scenario: 'stale-read', holds: [SETTLED, QUIESCENT], violated: [OBSTRUCTION_FREE] },
    { variant, scenario: 'stale-dependency', holds: [QUIESCENT], violated: [OBSTRUCTION_FREE, SETTLED] },
  ]),
  repaired('one-replica', { holds: [OBSTRUCTION_FREE, SETTLED, QUIESCENT] }),

  // What Theorems 2 to 4 say that it must lack.
  repaired('late-commit', {
    holds: ['scons-b', 'mon', 'non-trivial'],
    violated: ['scons-a', 'scons', 'si', 'strong-si'],
  }),
  repaired('long-fork', { holds: ['nmsi'], violated: ['mon', 'scons-b'] }),

  // Lemmas 7 and 8 need one correct replica of each key, and no more.
  repaired('crash-in-conflict', { holds: [...promises, QUIESCENT] }),
  repaired('crash-in-commit'),
  repaired('crash-of-last-replica', {
    holds: ['nmsi', 'agreement'],
    violated: ['termination', 'wait-free-queries', QUIESCENT],
  }),

  repaired('half-conflict', { variant: 'sparse', reachable: ['1: x0 y0 c ; 2: y0 a', '1: x0 y0 c ; 2: y1 c'] }),
  repaired('atomic-pair', { variant: 'sparse', reachable: ['a: x1 y1 c'], unreachable: ['a: x1 y0 c', 'a: x0 y1 c'] }),

  // The summary's claims. A query waits for a replica that lags, and an update for any other that is ahead in a queue.
  repaired('atomic-pair', {
    holds: [...promises, `${NEVER_WAIT}-weak`, `${CONFLICTS_WAIT}-weak`],
    violated: [NEVER_WAIT, CONFLICTS_WAIT],
  }),
  repaired('late-commit', { holds: [...promises, NEVER_WAIT, CONFLICTS_WAIT] }),
  repaired('half-conflict', { holds: [...promises, CONFLICTS_WAIT] }),
  repaired('shared-site', {
    holds: [...promises, OBSTRUCTION_FREE],
    unreachable: ['2: y0 a'],
    violated: [CONFLICTS_WAIT, `${CONFLICTS_WAIT}-weak`],
  }),
  repaired('shared-site', { variant: 'conflict-queue', holds: [...promises, CONFLICTS_WAIT] }),
  repaired('half-conflict', { variant: 'conflict-queue', unreachable: ['1: x0 y0 c ; 2: y0 c'] }),

  // Section 6.2: coarse vectors are safe if the updates to a partition are serialised. They cost aborts and fresh reads.
  repaired('shared-site', { variant: 'coarse', violated: [QUIESCENT], reachable: ['1: x0 c ; 2: y0 a'] }),
  repaired('group-and-query', {
    variant: 'coarse',
    violated: ['non-trivial'],
    reachable: ['1: x0 c ; 2: y0 c ; a: x1 y2 c'],
  }),
  repaired('group-and-update', { variant: 'coarse', unreachable: ['1: x0 c ; 3: x0 c'] }),
  repaired('two-groups', { variant: 'coarse', reachable: ['a: y2 z1 x1 c'], unreachable: ['a: y2 z0 x1 c'] }),
  { variant: 'coarse-unserialised', scenario: 'group-and-update', violated: ['wcf'], reachable: ['1: x0 c ; 3: x0 c'] },

  { variant: 'too-old-read', scenario: 'atomic-pair', violated: ['cons'], reachable: ['a: x1 y0 c'] },
  { variant: 'too-new-read', scenario: 'atomic-pair', violated: ['cons'], reachable: ['a: x0 y1 c'] },
  { variant: 'shallow-vector', scenario: 'chain', violated: ['cons'], reachable: ['a: x0 z3 c'] },
  { variant: 'eager-vote', scenario: 'one-replica', violated: ['wcf'] },
  { variant: 'early-install', scenario: 'atomic-pair', violated: ['aca'] },
  { variant: 'one-vote-quorum', scenario: 'half-conflict', violated: ['agreement', 'wcf'] },
  { variant: 'newest-only', scenario: 'atomic-pair', violated: ['wait-free-queries', `${NEVER_WAIT}-weak`] },
  {
    variant: 'oldest-read',
    scenario: 'late-commit',
    holds: ['nmsi'],
    violated: ['non-trivial'],
    unreachable: ['a: x0 y1 c'],
  },
  { variant: 'broadcast', scenario: 'late-commit', violated: ['genuine'] },

  // The largest come last. `cons` would keep the order of writes, which makes the triangle four times as large.
  { variant: 'pairwise-order', scenario: 'triangle', violated: ['termination'] },
  repaired('triangle', { holds: ['aca', 'wcf', 'agreement', 'termination', 'genuine'] }),
  repaired('ring-of-three'),
];
