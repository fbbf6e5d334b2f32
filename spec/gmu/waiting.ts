// The variants of the paper's experiments, in which a PREPARE waits for its locks. It stays in flight meanwhile, and
// the timeout of the vote ends a deadlock. GMUVariants.tla has their twins.
import { override, type Variant } from 'isolab';
import { canLock, replica, validate } from './replica.js';
import { guard, type Replica, type rules } from './rules.js';
import type { Prepare } from './types.js';

function waitingUntil(isFree: (site: Replica, prepare: Prepare) => boolean): Partial<Variant<typeof rules>> {
  const locksAndValidates = guard('Prepare', (site, prepare) => isFree(site, prepare) && validate(site, prepare));
  return {
    overrides: [override(replica, { guards: { locksAndValidates, mayVoteNo: guard('Prepare', isFree) } })],
    mayWait: ['ReadRequest', 'Prepare'],
    timeouts: true,
  };
}

export const waitingLocks: Variant<typeof rules> = {
  kind: 'design',
  summary: 'repaired, with locks that wait until they are free or the vote times out',
  basedOn: 'repaired',
  ...waitingUntil(canLock),
  tla: { MayVoteNo: 'OnceLocked' },
};

/** Every site queues every update, and only a queued update holds locks. So where the clock is free, all keys are. */
export const contendedClock: Variant<typeof rules> = {
  kind: 'design',
  summary: 'global-clock, where an update holds the clock of every site while it commits',
  basedOn: 'global-clock',
  ...waitingUntil(({ commitQueue }) => commitQueue.length === 0),
  tla: { MayVoteNo: 'OnceLocked', CanLock: 'ClockIsFree' },
};
