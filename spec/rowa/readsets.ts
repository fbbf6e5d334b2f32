// Section 6: the readset travels with the writeset, so certification can abort a transaction that missed a version.
import { hasOperationLeft, multicast, override } from 'isolab';
import { coordinator, action as coordinatorAction, guard as coordinatorGuard } from './coordinator.js';
import { guard, replica } from './replica.js';
import { missesWriteset } from './rules.js';
import type { Deliver } from './types.js';
import { type RowaVariant, replication, variant } from './variants.js';

const multicastWriteset = coordinatorAction(({ env, snapshot: { seen } }, { txn }) => {
  const { reads, writes: keys } = env.scenario.transactions[txn];
  return { effects: multicast<Deliver>(env.scenario.sites, { type: 'Deliver', txn, keys, seen, reads }) };
});

const failsCertification = guard('Deliver', (database, { keys, reads = [], seen }) =>
  missesWriteset(database, [...keys, ...reads], seen),
);

/** A query is submitted like an update. */
const certifyingQueries = {
  isFinishedQuery: () => false,
  isFinishedUpdate: coordinatorGuard((client) => !hasOperationLeft(client)),
};

export const readsets: Record<string, RowaVariant> = {
  readsets: variant('design', 'an update sends its readset too, and aborts if it missed a version (section 6)', {
    promises: ['si', 'ser', ...replication],
    overrides: [
      override(coordinator, { actions: { multicastWriteset } }),
      override(replica, { guards: { failsCertification } }),
    ],
    tla: { WritesetOf: 'WithReadset', Passes: 'PassesWithReadset' },
  }),
  'all-readsets': variant('design', 'readsets, and queries are certified too', {
    basedOn: 'readsets',
    promises: ['si', 'si-schedule', 'strict-ser', 'agreement', 'termination', 'convergence'],
    overrides: [override(coordinator, { guards: certifyingQueries })],
    tla: { CommitsLocally: 'NeverLocally' },
  }),
};
