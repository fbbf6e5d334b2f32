import { defineProtocol, multicast } from 'isolab';
import { defineBroadcastSi } from 'isolab/common';
import { withDeclaredKeys } from './declared-keys.js';

const sipre = defineBroadcastSi({
  name: 'sipre',
  summary: 'Snapshot isolation over partial replicas: starts and updates are both broadcast to every site',
  source:
    "Armendáriz-Iñigo, Mauch-Goya, González de Mendívil, Muñoz-Escoí, SAC 2008, as described in INRIA RR-7805 (section 7) and in Saeida Ardekani's thesis (sections 3.2.4 and 4.3.4). Of the paper itself we read only the abstract",
  choices: [
    'Starts and updates share one total order. The snapshot is the updates committed before the start, and the coordinator waits until its own site delivers it.',
    'Certification is first committer wins: an update aborts if one of its keys was written after its snapshot.',
    'Recovery after a crash is left out.',
  ],
  start: (env, start) => multicast(env.scenario.sites, start),
  claims: [
    { scenario: 'stale-read', reachable: ['a: x1 c'], unreachable: ['a: x0 c'] },
    // The thesis promises obstruction-free updates: a start is ordered after every update that has returned.
    {
      scenario: 'back-to-back',
      holds: ['si', 'obstruction-free', 'non-trivial-updates'],
      reachable: ['2: x1 c'],
      unreachable: ['2: x0 a'],
    },
    { scenario: 'lost-update', holds: ['obstruction-free'], reachable: ['1: x0 a', '2: x0 a'] },
  ],
  tla: { module: 'SIPRe', variants: 'SIPReVariants', runsEnd: true },
});

export default defineProtocol(withDeclaredKeys(sipre));
