// The paper's own invariants, and two that it takes for granted. GMUInvariants.tla has their twins.
import { type Addressed, defineGoal, defineInvariant, type Property, type View } from 'isolab';
import { covers } from 'isolab/common';
import { lemmas, show } from './lemmas.js';
import { readReturn } from './replica.js';
import type { Replica } from './rules.js';
import type { ReadRequest } from './types.js';

const replicas = ({ scenario, process }: View): Replica[] => scenario.sites.map((p) => process<Replica>(p).context);

export const properties: readonly Property[] = [
  ...lemmas,
  defineInvariant({
    id: 'clock-covers-log',
    summary: "a site's LastPrepVC is at least every vector in its log (section 4.2)",
    tla: 'ClockCoversLog',
    violation: (view) =>
      replicas(view).flatMap(({ env: { site }, cLog, lastPrepVC }) => {
        const e = cLog.find(({ vc }) => !covers(lastPrepVC, vc));
        return e ? `${site} logs T${e.txn} with ${show(e.vc)}, but its LastPrepVC is ${show(lastPrepVC)}.` : [];
      }),
  }),
  defineInvariant({
    id: 'versions-kept',
    summary: 'every read request finds a version that it may see (section 4.6)',
    tla: 'VersionsKept',
    violation: ({ inFlight, process }) =>
      inFlight
        .filter((m): m is Addressed<ReadRequest> => m.type === 'ReadRequest')
        .filter((request) => !readReturn(process<Replica>(request.to).context, request))
        .map(({ to, key, txn }) => `${to} has collected every version of ${key} that T${txn} may read.`),
  }),
  defineGoal({
    id: 'locks-released',
    summary: 'no correct site is left holding a lock',
    tla: 'LocksReleased',
    violation: (view) =>
      replicas(view).flatMap(({ env: { site }, locks: [lock] }) =>
        lock && !view.crashed.includes(site) ? `${site} keeps ${lock.key} locked for T${lock.txn} for ever.` : [],
      ),
  }),
];
