// Algorithm 4, lines 2-7, with the lock timeout of section 4.5. A PREPARE that meets a conflict leaves its channel and
// waits at the site, as the message Waiting. It holds its exclusive locks while it waits for the shared ones.
// GMUVariants.tla has the twin.
import { insert, override, send, type Variant } from 'isolab';
import { canLock, locksWanted, PREPARES, replica } from './replica.js';
import { action, type rules } from './rules.js';
import type { Vote, Waiting } from './types.js';

/** It waits on if it has just arrived or has just got its exclusive locks. Otherwise its time is up, or it is invalid. */
const waitOrVoteNo = action(PREPARES, (site, prepare) => {
  const { txn, rs, ws, vc } = prepare;
  const writesOnly = { ...prepare, rs: [] };
  const locks = canLock(site, writesOnly) ? insert(site.locks, ...locksWanted(site, writesOnly)) : site.locks;
  if (!canLock(site, prepare) && (prepare.type === 'Prepare' || locks.length > site.locks.length))
    return { locks, effects: send<Waiting>(site.env.site, { type: 'Waiting', txn, rs, ws, vc }) };
  return {
    locks: site.locks.filter((lock) => lock.txn !== txn),
    effects: send<Vote>(txn, { type: 'Vote', txn, vc, yes: false }),
  };
});

export const lockTimeout: Partial<Variant<typeof rules>> = {
  overrides: [override(replica, { actions: { voteNo: waitOrVoteNo } })],
  mayWait: ['ReadRequest', 'Waiting'],
  tla: { Refuse: 'WaitOrVoteNo' },
};
