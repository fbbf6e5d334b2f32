import type { Claim } from 'isolab';
import { properties } from './properties.js';
import { variants } from './variants.js';

export const promises: readonly string[] = ['eus', 'agreement', 'termination', 'genuine', 'wait-free-queries'];

const everything = [...promises, ...properties.map(({ id }) => id)];

/** Of the promises and the paper's invariants, exactly those in `violated` fail. */
function claim(variant: string, scenario: string, more: Partial<Claim> = {}): Claim {
  return { variant, scenario, holds: everything.filter((id) => !more.violated?.includes(id)), ...more };
}

const GLOBAL = { variant: 'global-clock', holds: variants['global-clock'].promises };
const LOST_VERSION = ['versions-kept', 'termination', 'wait-free-queries'];
const TIE = 'a: y0 y2 c';
const SKIP_LOST_UPDATE = '1: y0 c ; 3: x0 y0 c';
const INVERTED = '1: y0 c ; 2: c ; a: x0 y2 c';
const FIGURE_1 = 'a: x0 y2 c ; b: y0 x1 c';
const LONG_FORK = 'a: x1 y0 c ; b: x0 y2 c';

export const claims: readonly Claim[] = [
  // Two commits share an entry, and a snapshot is fixed between them.
  claim('published', 'tie', { violated: ['eus'], reachable: [TIE] }),
  claim('repaired', 'tie', { unreachable: [TIE] }),
  { variant: 'no-wait-repair', scenario: 'tie', violated: ['eus'] },
  claim('published', 'uneven-tie', { violated: ['eus', 'lemma-5.1'], reachable: ['a: x0 x3 c'] }),
  claim('repaired', 'uneven-tie', { unreachable: ['a: x0 x3 c'] }),

  // Validation accepts a stale read.
  {
    variant: 'published',
    scenario: 'skip',
    holds: ['lemma-5.1', 'lemma-5.2', 'lemma-5.3-weak', 'lemma-5.4', 'clock-covers-log'],
    violated: ['eus', 'lemma-5.6'],
    reachable: [SKIP_LOST_UPDATE],
  },
  claim('repaired', 'skip', { unreachable: [SKIP_LOST_UPDATE] }),
  { variant: 'no-validation-repair', scenario: 'skip', violated: ['eus'] },

  // A query waits for a clock value that never commits.
  { variant: 'published', scenario: 'ghost', holds: ['eus'], violated: ['termination', 'wait-free-queries'] },
  claim('repaired', 'ghost', { reachable: ['1: a ; 2: c ; a: x0 c', '1: c ; 2: c ; a: x1 c'] }),
  { variant: 'no-wait-repair', scenario: 'ghost', violated: ['termination'] },

  // An abort overtakes its PREPARE.
  claim('published', 'late', { violated: ['termination', 'locks-released'] }),
  claim('published', 'late-fifo'),
  claim('published', 'timeout', { violated: ['locks-released'] }),
  claim('repaired', 'late'),
  claim('repaired', 'timeout', { reachable: ['1: a ; 2: c', '1: c ; 2: c'] }),
  { variant: 'no-prepare-repair', scenario: 'late', violated: ['termination'] },

  // Where locks wait, the abort can come between a PREPARE and its locks, on FIFO channels too.
  claim('timeout-published', 'late-waiter', { violated: ['termination', 'locks-released'] }),
  claim('timeout-repaired', 'late-waiter', { reachable: ['1: c ; 2: c ; 3: c', '1: a ; 2: a ; 3: c'] }),
  claim('timeout-repaired', 'hold-and-wait', { reachable: ['1: c ; 2: y0 a ; 3: a'] }),

  // The collector deletes a version that is still needed.
  claim('gc-published', 'garbage', { violated: LOST_VERSION }),
  claim('gc-repaired', 'garbage', { reachable: ['a: y2 x1 c'] }),
  claim('gc-repaired', 'remote-garbage', { reachable: ['a: y0 x0 c', 'a: y1 x1 c'] }),
  claim('gc-published', 'garbage-twice', { violated: LOST_VERSION }),
  claim('gc-repaired', 'garbage-twice', { reachable: ['a: y2 x1 c'] }),
  { variant: 'gc-keeps-last', scenario: 'stale-bound', violated: ['versions-kept'] },

  // Lemmas 5.2 and 5.3 fail with or without the repairs, and EUS does not need them.
  claim('published', 'equal-vectors', { violated: ['lemma-5.2', 'lemma-5.3'] }),
  claim('repaired', 'equal-vectors', { violated: ['lemma-5.2', 'lemma-5.3'] }),

  claim('repaired', 'fig1', { violated: ['ser'], reachable: [FIGURE_1] }),
  claim('repaired', 'fig2', { holds: [...everything, 'ser'], unreachable: ['a: x0 y2 c'] }),

  // Two-phase commit: the vote timeout gets past a stopped replica, but nothing gets past a stopped coordinator.
  { variant: 'published', scenario: 'coordinator-crash', violated: ['termination'] },
  claim('repaired', 'coordinator-crash', { violated: ['termination', 'locks-released'] }),
  { variant: 'repaired', scenario: 'replica-crash', holds: promises },

  // A global clock buys serializability with genuineness.
  claim('repaired', 'long-fork', { violated: ['ser'], reachable: [LONG_FORK] }),
  { ...GLOBAL, scenario: 'long-fork', violated: ['genuine'], unreachable: [LONG_FORK] },
  { ...GLOBAL, scenario: 'write-skew', reachable: ['1: y0 c ; 2: x0 a'] },

  // Locks that wait spare an abort, and need the timeout. On the clock, even strangers wait for each other.
  claim('waiting-locks', 'rivals', { reachable: ['1: c ; 2: c'], unreachable: ['1: a', '2: a'] }),
  claim('waiting-locks', 'deadlock', { violated: ['termination', 'locks-released'] }),
  claim('waiting-locks', 'deadlock-timeout', { reachable: ['1: c ; 2: c', '1: a ; 2: c'] }),
  { variant: 'contended-clock', scenario: 'strangers', holds: ['ser'], violated: ['termination', 'genuine'] },
  { ...GLOBAL, variant: 'contended-clock', scenario: 'deadlock-timeout', reachable: ['1: c ; 2: c', '1: a ; 2: c'] },

  { variant: 'writers-only-merge', scenario: 'anti-dependency', violated: ['eus', 'lemma-5.6'], reachable: [INVERTED] },
  { variant: 'no-merge', scenario: 'overwrite', violated: ['clock-covers-log', 'lemma-5.4'] },
  {
    variant: 'shallow-vector',
    scenario: 'chain',
    violated: ['eus', 'lemma-5.2-weak', 'lemma-5.3-weak'],
    reachable: ['a: y0 x2 c'],
  },
  { variant: 'no-shared-locks', scenario: 'write-skew', violated: ['eus'], reachable: ['1: y0 c ; 2: x0 c'] },
  { variant: 'abort-stale-query', scenario: 'reread', violated: ['wait-free-queries'], reachable: ['a: x0 a'] },
  { variant: 'no-dequeue', scenario: 'retry', violated: ['termination'] },
  { variant: 'broadcast', scenario: 'bystander', violated: ['genuine'] },
];
