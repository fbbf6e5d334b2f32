// Section 8: the delegate scans for running transactions that certification would abort, and aborts them at once.
// A scan may come at any time, or never. One that finds nothing is no step.
import { type Access, call, type Override, override } from 'isolab';
import { ownEvents } from 'isolab/common';
import { action, coordinator } from './coordinator.js';
import { guard, replica } from './replica.js';
import { missesWriteset } from './rules.js';
import type { Precheck } from './types.js';
import { type RowaVariant, replication, variant } from './variants.js';

/** A database knows only the operations that a transaction has performed so far. */
function scanning(...kinds: Access['kind'][]): Override {
  const precheck = action(({ env, done, snapshot: { seen } }, { txn }) => {
    const performed = env.scenario.transactions[txn].ops.slice(0, done);
    const keys = performed.filter(({ kind }) => kinds.includes(kind)).map(({ key }) => key);
    return { effects: call<Precheck>(env.site, { type: 'Precheck', txn, keys, seen }) };
  });
  return override(coordinator, {
    actions: { precheck },
    events: ({ context }) => ownEvents(context, 'Begin', 'Read', 'Submit', 'Scan'),
  });
}

const isDoomed = guard('Precheck', (database, { keys, seen }) => missesWriteset(database, keys, seen));

export const earlyAbort: Record<string, RowaVariant> = {
  'early-abort': variant('design', 'a running transaction aborts once a conflicting writeset commits (section 8)', {
    promises: ['si', 'justified-aborts', ...replication],
    overrides: [scanning('w'), override(replica, { guards: { isDoomed } })],
    tla: { IsDoomed: 'WriteConflicts' },
  }),
  'abort-stale-reader': variant('mutant', 'early-abort, but the scan takes a read for a conflict too', {
    basedOn: 'early-abort',
    overrides: [scanning('r', 'w')],
    tla: { IsDoomed: 'AccessConflicts' },
  }),
};
