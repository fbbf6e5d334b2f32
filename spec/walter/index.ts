import { defineProtocol } from 'isolab';
import { versionLogs } from 'isolab/common';
import { claims, promises } from './claims.js';
import { coordinator } from './coordinator.js';
import { replica } from './replica.js';
import { scenarios } from './scenarios.js';
import { variants } from './variants.js';

export default defineProtocol({
  name: 'walter',
  summary: 'Parallel snapshot isolation by preferred sites, with every update propagated to every site',
  source:
    'Sovran, Power, Aguilera, Li: Transactional storage for geo-replicated systems. SOSP 2011. The variant published follows its Figures 9 to 13, and reconstructed the Maude model in github.com/siliunobi/cat',
  choices: [
    'Counting sets, failure handling, garbage collection and the replies that mark an update as globally visible are left out.',
    "reconstructed: any one replica makes a write durable, and a preferred site answers a remote read only once it has received the reader's whole snapshot.",
    'reconstructed: a query commits at once, and a site numbers, commits and acknowledges its own update in one step.',
    "published: a remote read returns the reader's site's last visible write if the preferred site lacks it, and otherwise the preferred site's last visible version.",
    'published: a key with fewer than f + 1 replicas is durable once all of them have it.',
    'published: a site has "received" PROPAGATE once it has handled it, and sends no DS-DURABLE to itself.',
  ],
  roles: { replica, coordinator },
  workload: { blindWrites: true, interchangeable: ['transactions', 'keys', 'sites'] },
  mayWait: ['ReadRequest', 'Propagate', 'Durable'],
  variants,
  promises,
  properties: [versionLogs.convergence, versionLogs.routing],
  scenarios,
  claims,
  tla: { module: 'Walter', variants: 'WalterVariants', runsEnd: true },
});
