import { defineProtocol, type Protocol } from 'isolab';
import { claims } from './claims.js';
import { coordinator } from './coordinator.js';
import { earlyAbort } from './early-abort.js';
import { garbageCollection } from './garbage-collection.js';
import { properties } from './properties.js';
import { readsets } from './readsets.js';
import { replica } from './replica.js';
import { rules } from './rules.js';
import { scenarios } from './scenarios.js';
import { replication, variants } from './variants.js';
import { weakVoting } from './weak-voting.js';

const rowa: Protocol = defineProtocol({
  name: 'rowa',
  summary: 'Read one, write all: full replication over SI databases, with writesets certified in one total order',
  source:
    'González de Mendívil, Armendáriz, Muñoz, Irún, Garitagoitia, Juárez: Non-blocking ROWA Protocols Implement GSI Using SI Replicas. TR-ITI-ITE-07/10, June 2007',
  choices: [
    'A transaction is aborted only at certification, except under early-abort.',
    'A transaction returns when its delegate decides it.',
    'strong-session: the report describes the level and gives no protocol. Here a client carries the updates it has made or seen to its next transaction.',
    'k-bound: the report gives no protocol and no distance. Here the distance counts commits, and a site commits its n-th update once every other site has acknowledged n - k.',
    'Readsets, weak voting, early abort and garbage collection: the report sketches each in a few sentences, and the steps are ours.',
  ],
  roles: { replica, coordinator },
  rules,
  workload: {
    blindWrites: true,
    fullReplication: true,
    equalReplicas: true,
    interchangeable: ['transactions', 'keys', 'sites'],
  },
  mayWait: ['Session'],
  variants: { ...variants, ...readsets, ...weakVoting, ...earlyAbort, ...garbageCollection },
  promises: ['si', ...replication],
  properties,
  scenarios,
  claims,
  tla: { module: 'Rowa', variants: 'RowaVariants', runsEnd: true },
});

export default rowa;
