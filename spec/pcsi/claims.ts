import type { Claim } from 'isolab';
import { claimsOf } from 'isolab/common';

/** `routing` is left to the claims: it looks at every state's messages, which rules out reductions. */
export const promises = ['csi', 'agreement', 'termination', 'convergence', 'genuine', 'wait-free-queries'];
/** A site may pull from one that stores nothing that the waiting update accessed. */
export const promisesWhenPulling = promises.filter((id) => id !== 'genuine');

const VIEWS = 'consistent-views';
const PROGRESS = ['termination', 'wait-free-queries'];
const published = claimsOf('published', [...promises, 'routing', VIEWS]);
const repaired = claimsOf('repaired', [...promises, 'routing', VIEWS]);
const pull = claimsOf('pull', [...promisesWhenPulling, 'routing', VIEWS]);

function breaksCsi(variant: string, scenario: string, outcome: string): Claim {
  return { variant, scenario, violated: ['csi'], reachable: [outcome] };
}

function breaksViews(variant: string, scenario: string, outcome: string): Claim {
  return { variant, scenario, violated: ['csi', VIEWS], reachable: [outcome] };
}

const FRACTURED = 'a: x1 y0 c';
const LOST_DEPENDENCY = '2: x1 c ; a: z2 y0 c';
const LOST_UPDATE = '1: x0 c ; 3: x0 c';
const MISSED_CAUSE = '2: x1 c ; 3: y2 c ; a: x0 z3 c';
const MISSED_MIDDLE = '2: x1 c ; 3: y2 c ; a: x1 y0 z3 c';

/** The faults of the paper, which are the same whether a site waits for updates or pulls them. */
const faultsOf = (variant: string): Claim[] => [
  // Two remote snapshots break atomicity.
  { ...breaksCsi(variant, 'two-remote-snapshots', FRACTURED), holds: [VIEWS] },
  // A refused snapshot stays refused.
  { variant, scenario: 'figure3', holds: ['csi', VIEWS], violated: PROGRESS, unreachable: [FRACTURED] },
  { variant, scenario: 'stale-view', holds: ['csi', VIEWS], violated: PROGRESS, unreachable: ['a: y2 z2 c'] },
  // A remote read loses its dependencies.
  breaksViews(variant, 'lost-dependency', LOST_DEPENDENCY),
  // A remote sequence number leaves a gap.
  { ...breaksCsi(variant, 'number-gap', LOST_UPDATE), holds: [VIEWS] },
  // Remote sequence numbers deadlock two updates, and can set a clock back.
  { variant, scenario: 'number-cycle', holds: ['csi'], violated: ['termination', 'convergence', VIEWS] },
];

export const claims: readonly Claim[] = [
  ...faultsOf('published'),

  published('race', { reachable: ['1: x0 c ; 2: x0 a', '1: x0 c ; 2: x1 c'] }),
  published('remote-write', { reachable: ['a: x1 y1 c'] }),
  published('figure1', { unreachable: [MISSED_CAUSE] }),
  published('starvation', { unreachable: ['3: y2 c'], reachable: ['2: y0 c ; 3: y0 a'] }),

  repaired('lost-dependency', { unreachable: [LOST_DEPENDENCY] }),
  repaired('two-remote-snapshots', { unreachable: [FRACTURED] }),
  repaired('figure3', { reachable: ['a: x0 y0 c', 'a: x1 y1 c'] }),
  repaired('stale-view', { reachable: ['a: y2 z2 c'] }),
  repaired('number-gap', { unreachable: [LOST_UPDATE] }),
  repaired('starvation', { reachable: ['3: y2 c'] }),
  repaired('race', { reachable: ['1: x0 c ; 2: x0 a', '1: x0 c ; 2: x1 c'] }),
  ...['number-cycle', 'remote-writers', 'figure1'].map((scenario) => repaired(scenario)),
  { ...repaired('race', { reachable: ['1: x0 c ; 2: x0 a', '1: x0 c ; 2: x1 c'] }), variant: 'periodic' },
  { ...repaired('remote-write', { reachable: ['a: x1 y1 c'] }), variant: 'periodic' },

  pull('overtaking', { reachable: ['1: c ; 2: c ; 3: c', '1: c ; 2: a'] }),
  pull('distant-cause', { violated: ['genuine'], reachable: ['2: x1 c ; 3: y2 c'] }),
  ...faultsOf('pull'),
  { ...pull('number-cycle', { reachable: ['1: z0 c ; 2: c'] }), variant: 'pull-repaired' },
  { variant: 'pull-twice', scenario: 'overtaking', violated: ['convergence'] },
  { variant: 'pull-untested', scenario: 'overtaking', violated: ['convergence'] },
  // Without the tests, a pull does end the deadlock.
  { variant: 'pull-untested', scenario: 'number-cycle', holds: ['convergence'] },

  breaksViews('naive-dependencies', 'figure1', MISSED_CAUSE),
  breaksCsi('naive-snapshot', 'figure3', FRACTURED),

  breaksCsi('strict-order', 'incomparable-clocks', '2: x1 c ; a: x0 y2 c'),
  breaksCsi('abort-frees-all', 'three-rivals', LOST_UPDATE),
  breaksViews('skip-own-view', 'chain-in-partition', MISSED_CAUSE),
  { variant: 'broadcast', scenario: 'stale-view', violated: ['routing', 'genuine'] },

  breaksCsi('no-join', 'two-remote-snapshots', FRACTURED),
  { variant: 'no-join', scenario: 'figure3', violated: PROGRESS },
  breaksCsi('no-local-wait', 'figure3', FRACTURED),
  breaksViews('no-snapshot-dependencies', 'lost-dependency', LOST_DEPENDENCY),
  breaksCsi('no-own-numbers', 'number-gap', LOST_UPDATE),
  { variant: 'no-own-numbers', scenario: 'number-cycle', violated: ['termination', 'convergence', VIEWS] },
  breaksViews('no-chain', 'remote-writers', 'a: u2 x1 y0 c'),

  // These two are over ten times the size of any other.
  { variant: 'published', scenario: 'figure2', holds: ['csi'], violated: PROGRESS, unreachable: [MISSED_MIDDLE] },
  breaksCsi('naive-snapshot', 'figure2', MISSED_MIDDLE),
];
