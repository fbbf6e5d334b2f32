import type { Claim } from 'isolab';
import { replication } from './variants.js';

function claim(variant: string, scenario: string, holds: string[], more: Partial<Claim> = {}): Claim {
  return { variant, scenario, holds: [...holds, ...replication], ...more };
}

/** T4 sees T1 and T3 without T2, which committed between them. */
const FIGURE_1 = '2: z0 c ; 3: x2 c ; 4: x1 z3 c';
const [STALE, FRESH] = ['a: x0 c', 'a: x1 c'];

export const claims: readonly Claim[] = [
  // Theorem 2: a total order of commits gives GSI without blocking, but not strong SI.
  claim('total-order', 'stale-read', ['si', 'non-blocking', 'k-bound'], {
    violated: ['strong-si', 'no-inversion', 'k-bound-0'],
    reachable: [STALE, FRESH],
  }),
  claim('total-order', 'two-writers', ['si'], { reachable: ['1: c ; 2: a', '1: c ; 2: c'] }),
  claim('total-order', 'write-skew', ['si'], { violated: ['ser'], reachable: ['1: x0 c ; 2: y0 c'] }),
  claim('total-order', 'section5', ['si', 'non-blocking'], { unreachable: [FIGURE_1] }),
  claim('total-order', 'hole', ['si']),
  claim('total-order', 'moving-reader', ['si'], { violated: ['no-inversion'] }),
  claim('total-order', 'two-behind', ['k-bound-2'], { violated: ['k-bound'] }),
  claim('total-order', 'three-behind', [], { violated: ['k-bound-2'] }),
  claim('total-order', 'site-down', ['si']),

  // Theorem 1 and section 6: start messages give strong SI, and block.
  claim('blocking-start', 'stale-read', ['si', 'strong-si', 'no-inversion', 'k-bound-0'], {
    violated: ['non-blocking'],
    unreachable: [STALE],
  }),
  claim('blocking-start', 'racing-read', ['strong-si', 'k-bound-0'], { reachable: [STALE, FRESH] }),
  claim('blocking-start', 'two-writers', ['strong-si'], { reachable: ['1: c ; 2: a'] }),
  claim('blocking-start', 'section5', ['strong-si', 'no-inversion'], { unreachable: [FIGURE_1] }),

  // Sections 5 and 6: ordering only the conflicting writesets gives neither level.
  claim('conflict-order', 'section5', ['non-blocking'], { violated: ['si', 'strong-si'], reachable: [FIGURE_1] }),
  claim('conflict-order', 'causal-pair', [], { violated: ['si'], reachable: ['2: x1 c ; a: x0 y2 c'] }),
  claim('conflict-order', 'overwrite', ['si']),

  // Section 1 counts this protocol as GSI. It is, but not with the commit times of Definition 7.
  claim('hole-blocking', 'hole', [], { violated: ['si', 'strong-si', 'non-blocking'] }),
  claim('hole-blocking', 'section5', [], { unreachable: [FIGURE_1] }),
  claim('hole-blocking-retimed', 'hole', ['si'], { violated: ['strong-si', 'non-blocking'] }),
  claim('hole-blocking-retimed', 'section5', ['si']),

  claim('strong-session', 'stale-read', ['si', 'no-inversion'], { violated: ['non-blocking'], unreachable: [STALE] }),
  claim('strong-session', 'moving-reader', ['si', 'no-inversion'], {
    violated: ['strong-si'],
    unreachable: ['a: x1 c ; b: x0 c'],
  }),

  claim('k-bound', 'two-behind', ['si', 'k-bound', 'non-blocking'], {
    violated: ['strong-si', 'k-bound-0', 'no-inversion'],
    reachable: [FRESH],
    unreachable: [STALE],
  }),
  claim('k-bound-2', 'three-behind', ['si', 'k-bound-2', 'non-blocking'], { violated: ['strong-si', 'k-bound'] }),
  // The price of a bound without blocking: updates wait for the slowest site.
  { variant: 'k-bound', scenario: 'site-down', holds: ['si', 'k-bound'], violated: ['termination'] },

  // Section 6: readsets give serializability, and those of queries give Definition 3 as well, with no wait at the start.
  claim('readsets', 'write-skew', ['si', 'ser', 'non-blocking'], {
    reachable: ['1: x0 c ; 2: y0 a', '1: x0 c ; 2: y1 c'],
    unreachable: ['1: x0 c ; 2: y0 c'],
  }),
  claim('readsets', 'stale-read', ['ser'], { violated: ['strict-ser', 'si-schedule'] }),
  {
    variant: 'all-readsets',
    scenario: 'stale-read',
    holds: ['si', 'strict-ser', 'si-schedule', 'non-blocking', 'agreement', 'termination', 'convergence'],
    violated: ['wait-free-queries', 'strong-si'],
    reachable: [FRESH, 'a: x0 a'],
    unreachable: [STALE],
  },

  // Section 8: weak voting needs no list of writesets. Its price is that every site waits for the delegate.
  claim('weak-voting', 'two-writers', ['si', 'writesets-dropped', 'justified-aborts', 'non-blocking'], {
    reachable: ['1: c ; 2: a', '1: c ; 2: c'],
  }),
  { variant: 'weak-voting', scenario: 'site-down', holds: ['si', 'agreement'], violated: ['termination'] },
  claim('weak-voting-ser', 'write-skew', ['si', 'ser', 'si-schedule', 'writesets-dropped'], {
    violated: ['justified-aborts'],
    reachable: ['1: x0 c ; 2: y0 a', '1: x0 c ; 2: y1 c'],
  }),

  // Section 8: T2 can abort before it has read y.
  claim('early-abort', 'doomed', ['si', 'justified-aborts'], { reachable: ['2: a', '2: y0 a', '1: c ; 2: y0 c'] }),
  claim('total-order', 'doomed', ['justified-aborts'], { violated: ['writesets-dropped'], unreachable: ['2: a'] }),

  claim('garbage-collection', 'two-writers', ['si', 'writesets-dropped', 'non-blocking'], {
    reachable: ['1: c ; 2: a', '1: c ; 2: c'],
  }),

  { variant: 'late-begin', scenario: 'racing-read', holds: ['si', 'strong-si'], violated: ['k-bound-0'] },
  { variant: 'certify-readset', scenario: 'two-writers', violated: ['si', 'strong-si'], unreachable: ['2: a'] },
  { variant: 'any-order', scenario: 'overwrite', holds: ['termination'], violated: ['convergence'] },
  { variant: 'vote-ahead', scenario: 'two-writers', violated: ['si', 'si-schedule', 'convergence'] },
  { variant: 'abort-stale-reader', scenario: 'racing-read', violated: ['justified-aborts', 'wait-free-queries'] },
  { variant: 'collect-uncertified', scenario: 'stale-writer', holds: ['agreement'], violated: ['si'] },
  { variant: 'collect-active', scenario: 'two-writers', holds: ['agreement'], violated: ['si'] },
  { variant: 'collect-unordered', scenario: 'two-writers', violated: ['agreement'] },
];
