// What a site keeps (section 4.2), and the definitions that Algorithms 2 to 4 use.
import { type EnvWith, handlers, type Key, replicasOf, type Scenario, type Site, type TxnId } from 'isolab';
import { covers, join, type Vector, zero } from 'isolab/common';
import type { Lock, LogEntry, QueueEntry, ReplicaEvent, Version } from './types.js';

export interface Replica {
  readonly env: EnvWith<typeof rules>;
  /** The versions of each key, oldest first. */
  readonly store: Readonly<Record<Key, readonly Version[]>>;
  readonly cLog: readonly LogEntry[];
  readonly commitQueue: readonly QueueEntry[];
  readonly lastPrepVC: Vector;
  readonly locks: readonly Lock[];
  readonly aborted: readonly TxnId[];
  /** For garbage collection: T.VC of this site's transactions that are still reading, and the bounds reported so far. */
  readonly active: Readonly<Record<TxnId, Vector>>;
  readonly lbVC: Readonly<Record<Site, Vector>>;
  /** How often it has collected. */
  readonly collections: number;
}

export const { types, action, guard } = handlers<Replica, ReplicaEvent>();

/** The vector of the last entry, which need not cover the earlier ones. */
export const mostRecentVC = ({ cLog }: Replica): Vector => cLog[cLog.length - 1].vc;

/** The paper's `a < b` (section 4.1). */
export const isBelow = (a: Vector, b: Vector): boolean => covers(b, a) && !covers(a, b);

export const rules = {
  /** Algorithm 2, line 3. */
  mayRead: (replica: Replica, xactVC: Vector, i: Site): boolean => mostRecentVC(replica)[i] >= xactVC[i],
  /** Algorithm 2, line 5. */
  maxVC: (visibleSet: readonly Vector[], xactVC: Vector): Vector => join(zero(Object.keys(xactVC)), ...visibleSet),
  /** replicas(T.ws): the sites that queue and log an update. */
  writeReplicas: (scenario: Scenario, ws: readonly Key[]): readonly Site[] => replicasOf(scenario, ws),
  /** Algorithm 3, lines 15-16: what stays of commitVC at the other sites. */
  inherited: (commitVC: Vector): Vector => commitVC,
  /** Algorithm 3, line 17. */
  audience: (voters: readonly Site[], _scenario: Scenario): readonly Site[] => voters,
  /** Algorithm 3, line 23. */
  isValid: (vid: Vector, xactVC: Vector, i: Site): boolean => vid[i] <= xactVC[i],
  /** Algorithm 4, line 3. */
  sharedKeys: (rs: readonly Key[]): readonly Key[] => rs,
  /** Algorithm 4, lines 28-29: whether a site keeps them in mind for a PREPARE that is yet to come. */
  remembersAborts: false,
  /** Section 4.6. */
  collectsGarbage: false,
};
