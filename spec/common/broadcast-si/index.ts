// Snapshot isolation over partial replicas, by broadcasting every update to all sites in one order.
// Serrano and SIPRe are both this, and differ in how a transaction starts. tla/BroadcastSI.tla is its twin.
import { type Claim, defineProtocol, type Protocol, type ScenarioFile, scenario } from 'isolab';
import { claimsOf } from '../claims.js';
import { coordinatorStartingBy, type StartRoute } from './coordinator.js';
import { replica } from './replica.js';
import { variants } from './variants.js';

const [X, Y] = ['x', 'y'].map((key) => `r(${key}) w(${key})`);

const scenarios: Readonly<Record<string, ScenarioFile>> = {
  'stale-read': scenario('A query follows an update, at another site', 'x:p1,p2', `1@p1 ${X}; a@p2>1 r(x)`),
  'lost-update': scenario(
    'Two updates race on a key that only one of their sites holds',
    'x:p1',
    `1@p1 ${X}; 2@p2 ${X}`,
  ),
  'atomic-pair': scenario('A query overlaps an update of two keys', 'x:p1 y:p2', '1@p1 w(x) w(y); a@p1 r(x) r(y)'),
  'write-skew': scenario(
    'Each update reads the key that the other writes',
    'x:p1 y:p2',
    '1@p1 r(x) w(y); 2@p2 r(y) w(x)',
  ),
  bystander: scenario('A site has nothing to do with either transaction', 'x:p1 y:p2', `1@p1 ${X}; a@p1 r(x)`),
  'back-to-back': scenario('An update follows another of its key, at another site', 'x:p2', `1@p1 ${X}; 2@p2>1 ${X}`),
  'site-down': scenario('A site may stop during two updates', 'x:p1,p2 y:p1,p2', `1@p1 ${X}; 2@p2>1 ${Y}`, {
    crashes: 1,
  }),
};

const promises: readonly string[] = ['si', 'agreement', 'termination', 'wait-free-queries'];
const reconstructed = claimsOf('reconstructed', promises);

const claims: readonly Claim[] = [
  reconstructed('lost-update', {
    holds: [...promises, 'non-trivial-updates'],
    reachable: ['1: x0 c ; 2: x0 a', '1: x0 c ; 2: x1 c'],
    unreachable: ['1: x0 c ; 2: x0 c'],
  }),
  reconstructed('atomic-pair', { holds: [...promises, 'strong-si'], reachable: ['a: x0 y0 c', 'a: x1 y1 c'] }),
  reconstructed('write-skew', { violated: ['ser'], reachable: ['1: x0 c ; 2: y0 c'] }),
  reconstructed('bystander', { violated: ['genuine'] }),
  reconstructed('site-down'),
  { variant: 'eager-read', scenario: 'atomic-pair', violated: ['si'], reachable: ['a: x1 y0 c'] },
  { variant: 'newest-read', scenario: 'atomic-pair', violated: ['si'], reachable: ['a: x0 y1 c'] },
  { variant: 'own-keys-only', scenario: 'lost-update', violated: ['agreement', 'si'] },
];

const choices: readonly string[] = [
  'A key that is not local is read from any one replica, which answers once it has committed as many updates as the snapshot holds. A read is never retried elsewhere.',
  'Writes are only buffered: a remote write costs no round trip.',
  'A transaction returns when its own site decides it.',
];

export interface BroadcastSi extends Pick<Protocol, 'name' | 'summary' | 'source' | 'choices' | 'tla'> {
  readonly start: StartRoute;
  /** About the variant `reconstructed`, whose promises hold unless a claim says otherwise. They come first. */
  readonly claims: readonly Omit<Claim, 'variant'>[];
}

export function defineBroadcastSi({ start, ...own }: BroadcastSi): Protocol {
  return defineProtocol({
    ...own,
    choices: [...(own.choices ?? []), ...choices],
    roles: { replica, coordinator: coordinatorStartingBy(start) },
    workload: { blindWrites: true, equalReplicas: true, interchangeable: ['transactions', 'keys', 'sites'] },
    mayWait: ['ReadRequest'],
    variants,
    promises,
    scenarios,
    claims: [...own.claims.map((claim) => reconstructed(claim.scenario, claim)), ...claims],
  });
}
