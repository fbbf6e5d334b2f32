import { defineProtocol } from 'isolab';
import { versionLogs } from 'isolab/common';
import { claims, promises } from './claims.js';
import { coordinator } from './coordinator.js';
import { consistentViews } from './properties.js';
import { replica } from './replica.js';
import { rules } from './rules.js';
import { scenarios } from './scenarios.js';
import { variants } from './variants.js';

export default defineProtocol({
  name: 'pcsi',
  summary: 'Causal snapshot isolation on partially replicated partitions, with asynchronous propagation',
  source:
    'Padhye, Tripathi: Transaction Management using Causal Snapshot Isolation in Partially Replicated Databases. University of Minnesota TR 13-021, July 2013',
  roles: { replica, coordinator },
  rules,
  workload: { blindWrites: true, interchangeable: ['transactions', 'keys', 'sites'] },
  mayWait: ['ReadRequest', 'Propagate'],
  variants,
  promises,
  properties: [versionLogs.convergence, versionLogs.routing, consistentViews],
  scenarios,
  claims,
  tla: { module: 'Pcsi', variants: 'PcsiVariants', runsEnd: true },
});
