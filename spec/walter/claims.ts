import type { Claim } from 'isolab';
import { claimsOf } from 'isolab/common';

export const promises: readonly string[] = ['psi', 'agreement', 'termination', 'convergence', 'wait-free-queries'];

const LOST_UPDATE = '1: x0 c ; 2: x0 c';
const FRACTURED = 'a: x1 y0 c';
const reconstructed = claimsOf('reconstructed', [...promises, 'csi']);
// With `aca` and `scons-a`, `psi` also fixes the snapshot at the start, as the paper's Property 1 does.
const published = claimsOf('published', [...promises, 'csi', 'aca', 'scons-a']);

export const claims: readonly Claim[] = [
  reconstructed('race', {
    reachable: ['1: x0 c ; 2: x0 a', '1: x0 a ; 2: x0 c', '1: x0 c ; 2: x1 c'],
    unreachable: [LOST_UPDATE],
  }),
  reconstructed('crossed-locks', { reachable: ['1: a ; 2: a', '1: c ; 2: c'] }),
  reconstructed('remote-read', { reachable: ['a: x1 y1 c'], unreachable: [FRACTURED] }),
  reconstructed('long-fork', { violated: ['si'], reachable: ['a: x1 y0 c ; b: y2 x0 c'] }),
  // Every update goes to every site, and depends on all that its site had applied.
  reconstructed('bystander', { violated: ['genuine', 'routing'], unreachable: ['a: x1 c ; b: x0 y2 c'] }),

  { variant: 'eager-read', scenario: 'remote-read', violated: ['psi'], reachable: [FRACTURED] },
  { variant: 'fast-ignores-locks', scenario: 'race', violated: ['psi', 'convergence'], reachable: [LOST_UPDATE] },

  published('remote-read', { reachable: ['a: x1 y1 c'], unreachable: [FRACTURED] }),
  published('third-site', { reachable: ['a: x0 y0 c', 'a: x1 y1 c'], unreachable: [FRACTURED] }),
  published('overwritten', { holds: promises, reachable: ['a: x1 y1 c', 'a: x1 y2 c'], unreachable: [FRACTURED] }),
  published('race', { reachable: ['1: x0 c ; 2: x0 a', '1: x0 a ; 2: x0 c'], unreachable: [LOST_UPDATE] }),
  published('crossed-locks', { reachable: ['1: a ; 2: a', '1: c ; 2: c'] }),

  { variant: 'no-merge', scenario: 'remote-read', violated: ['psi'], reachable: [FRACTURED] },
  { variant: 'any-replicas', scenario: 'third-site', violated: ['psi'], reachable: [FRACTURED] },
  { variant: 'early-commit', scenario: 'third-site', violated: ['psi'], reachable: ['a: x0 y1 c'] },
];
