import { defineProtocol, type Protocol } from 'isolab';
import { claims, promises } from './claims.js';
import { coordinator } from './coordinator.js';
import { properties } from './properties.js';
import { replica } from './replica.js';
import { rules } from './rules.js';
import { scenarios } from './scenarios.js';
import { variants } from './variants.js';

const gmu: Protocol = defineProtocol({
  name: 'gmu',
  summary: 'Extended update serializability by vector clocks and genuine two-phase commit',
  source:
    'Peluso, Ruivo, Romano, Quaglia, Rodrigues: GMU: Genuine Multiversion Update-Serializable Partial Data Replication. IEEE TPDS, 2016 (doi:10.1109/TPDS.2015.2510998)',
  choices: [
    'Ties in the commit queue go to the lower transaction id; the paper allows any deterministic rule.',
    'gc-published and gc-repaired: each site reports its lower bound and collects params.rounds times.',
    'global-clock: the paper gives one sentence. We order updates by the commit of repaired GMU, run at every site.',
    'timeout-published and timeout-repaired: a PREPARE takes all its exclusive locks at once, and then all its shared ones.',
    "waiting-locks and contended-clock: the coordinator's vote timeout stands for the timeout of a lock.",
  ],
  roles: { replica, coordinator },
  rules,
  // It breaks ties between updates by their ids.
  workload: { blindWrites: true, equalReplicas: true, interchangeable: ['queries', 'keys', 'sites'] },
  mayWait: ['ReadRequest'],
  variants,
  promises,
  properties,
  scenarios,
  claims,
  tla: { module: 'GMU', variants: 'GMUVariants', runsEnd: true },
});

export default gmu;
