import { defineProtocol } from 'isolab';
import { claims, promises } from './claims.js';
import { coordinator } from './coordinator.js';
import { replica } from './replica.js';
import { rules } from './rules.js';
import { scenarios } from './scenarios.js';
import { variants } from './variants.js';

export default defineProtocol({
  name: 'pstore',
  summary: 'Serializability by genuine atomic multicast: every transaction, queries too, is certified by votes',
  source:
    "Schiper, Sutra, Pedone: P-Store, SRDS 2010, as described in Ölveczky's Maude model, in G-DUR, in INRIA RR-7805 (section 7) and in Saeida Ardekani's thesis (section 3.2.2, Algorithm 7). We have not read the paper itself",
  choices: [
    'A remote read is never retried at another replica.',
    'A version is named by its writer, and certification tests versions for equality.',
    "The multicast is atomic multicast with an acyclic order, as in Jessy; the Maude model's only makes pairs of sites agree.",
    'A key written without being read counts like a read one, in the quorum and in the conflicts that delay a vote. Without blind writes this changes nothing.',
    'published: a site that holds no written key of a global transaction votes on it and then forgets it.',
  ],
  roles: { replica, coordinator },
  rules,
  workload: { blindWrites: true, equalReplicas: true, interchangeable: ['transactions', 'keys', 'sites'] },
  mayWait: ['Vote'],
  variants,
  promises,
  scenarios,
  claims,
  tla: { module: 'PStore', variants: 'PStoreVariants', runsEnd: true },
});
