import type { Key, TxnId } from 'isolab';
import type { resolvers, Vector, versionLogs } from 'isolab/common';

export type Partition = string;
/** A vector clock for each of some partitions: the paper's S, E, TD and D. A vector of zeros is not an absent one. */
export type View = Readonly<Record<Partition, Vector>>;
/** The dependency view D_p of each partition p at a site. Its entry for p itself is the partition view V_p. */
export type Views = Readonly<Record<Partition, View>>;
/** The timestamps that other sites have issued to a transaction. */
export type Numbers = Readonly<Record<Partition, versionLogs.Timestamp>>;

export type Install = {
  type: 'Install';
  txn: TxnId;
  keys: readonly Key[];
  snapshot: View;
  effective: View;
  numbers: Numbers;
};
/** The commit timestamps C_t are those of the versions in `writes`. */
export type Update = { txn: TxnId; writes: versionLogs.Versions; dependencies: View };
export type Propagate = Update & { type: 'Propagate' };
/** An update that waits at its own site for the next period. */
export type Flush = Update & { type: 'Flush' };
/** Asks, on behalf of `txn`, for the updates that `needed` sees and `reached` does not. */
export type Pull = { type: 'Pull'; txn: TxnId; reached: View; needed: View };
/** An update that a site has set aside while it pulls, and one that it gets in reply. */
export type Buffered = Update & { type: 'Buffered' };
export type Pulled = Update & { type: 'Pulled' };

export type ToReplica =
  | { type: 'GetSnapshot'; txn: TxnId; partitions: readonly Partition[] }
  | { type: 'SnapshotRequest'; txn: TxnId; partition: Partition; snapshot: View }
  | { type: 'AwaitSnapshot'; txn: TxnId; snapshot: View }
  | { type: 'NumberRequest'; txn: TxnId; partition: Partition }
  | versionLogs.ReadRequest
  | resolvers.Request<View>
  | Install
  | Propagate
  | Flush
  | Pull
  | Buffered
  | Pulled;

export type ToCoordinator =
  | { type: 'Snapshot'; txn: TxnId; snapshot: View }
  | { type: 'SnapshotReply'; txn: TxnId; partition: Partition; snapshot: View }
  | { type: 'SnapshotRefused'; txn: TxnId; partition: Partition }
  | { type: 'CaughtUp'; txn: TxnId }
  | { type: 'NumberReply'; txn: TxnId; partition: Partition; seq: number }
  | versionLogs.ReadReply
  | resolvers.Vote;
