import { call } from 'isolab';
import { defineBroadcastSi } from 'isolab/common';

export default defineBroadcastSi({
  name: 'serrano',
  summary: 'Snapshot isolation over partial replicas: local snapshots, and updates broadcast to every site',
  source:
    "Serrano, Patiño-Martínez, Jiménez-Peris, Kemme, PRDC 2007, as described in INRIA RR-7805 (section 7) and in Saeida Ardekani's thesis (section 3.2.4, Algorithm 10), and rebuilt in G-DUR. Of the paper itself we read only the abstract",
  choices: ['A site keeps every old version, in place of the dummy transactions that hold snapshots open.'],
  // The snapshot is what the coordinator's site has committed. It takes no message.
  start: (env, start) => call(env.site, start),
  claims: [
    { scenario: 'stale-read', violated: ['strong-si'], reachable: ['a: x0 c', 'a: x1 c'] },
    // The thesis promises only non-trivial updates: a snapshot can lag, and its update then aborts.
    {
      scenario: 'back-to-back',
      holds: ['si', 'obstruction-free-settled', 'non-trivial-updates'],
      violated: ['obstruction-free'],
      reachable: ['2: x0 a', '2: x1 c'],
    },
  ],
  tla: { module: 'Serrano', variants: 'SerranoVariants', runsEnd: true },
});
