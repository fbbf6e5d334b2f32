// The definitions that Algorithms 4 to 7 use.
import { type Env, type EnvWith, type Key, recordOf, replicasOf, type Site, transactionOf } from 'isolab';
import { covers, type Vector } from 'isolab/common';
import { partitionsOf, remotePartitions } from './partitions.js';
import type { Install, Partition, View, Views } from './types.js';
import { merge, restrict } from './views.js';

export const rules = {
  /** The `<` of Algorithms 6 and 7, which the prose explains as "not advanced up to". */
  isBehind: (a: Vector, b: Vector): boolean => !covers(a, b),
  /** GetSnapshot of Algorithms 1 and 7, as far as the coordinator's site can take it. */
  localSnapshot(views: Views, accessed: readonly Partition[]): View {
    const known = restrict(merge(...Object.values(views)), (p) => accessed.includes(p));
    return recordOf(Object.keys(known), (p) => views[p]?.[p] ?? known[p]);
  },
  /** What GetRemoteSnapshot returns, unless it refuses. */
  remoteSnapshot: (views: Views, q: Partition): View => ({ [q]: views[q][q] }),
  /** What Algorithm 4 merges into E. No message brings the D of a remote partition, so these are the local ones. */
  inherited: (views: Views, { effective }: Install): View[] => Object.keys(effective).map((p) => views[p] ?? {}),
  /** Section V-D, last paragraph: the partitions whose sequence numbers come from their contacts. */
  numberedRemotely: (env: Env): Partition[] =>
    remotePartitions(env).filter((q) => partitionsOf(env, transactionOf({ env }).writes).includes(q)),
  /** Where Algorithm 5 propagates an update. */
  audience: ({ scenario }: Env, keys: readonly Key[]): readonly Site[] => replicasOf(scenario, keys),
  /** Section VI: whether an update waits at its site for the next period. */
  isPeriodic: false,
  /** Algorithm 6 lets a site wait for the updates that it lacks, or pull them. The paper's prototype waits. */
  pulls: false,
};

export type PcsiEnv = EnvWith<typeof rules>;
