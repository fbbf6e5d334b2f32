import type { Key, TxnId } from 'isolab';
import type { Vector, versionLogs } from 'isolab/common';

/** Calls to the coordinator's site. `FastCommit` tests the keys first; for `Install`, two-phase commit has. */
export type Install = { type: 'FastCommit' | 'Install'; txn: TxnId; keys: readonly Key[]; snapshot: Vector };
export type Vote = { type: 'Vote'; txn: TxnId; yes: boolean };
// `seq` is the update's number at the site that sends the message.
export type Propagate = { type: 'Propagate'; txn: TxnId; seq: number; keys: readonly Key[]; snapshot: Vector };
export type Durable = { type: 'Durable'; txn: TxnId; seq: number; snapshot: Vector };
export type PropagateAck = { type: 'PropagateAck'; txn: TxnId };
export type AbortAck = { type: 'AbortAck'; txn: TxnId };

// The rest are of `published` alone.
/** The preferred site's answer to the reader's site: its versions of `key` that `vector` sees, oldest first. */
export type RemoteVersions = {
  type: 'RemoteVersions';
  txn: TxnId;
  key: Key;
  vector: Vector;
  versions: readonly versionLogs.Version[];
};
/** A site ends the commit of a transaction that it has numbered. */
export type Complete = { type: 'Complete'; txn: TxnId };
