import type { Key, TxnId } from 'isolab';
import type { Vector } from 'isolab/common';

/** The last writer of each key of a partition, where that is not T0. Only coarse vectors need it. */
export type Contents = Readonly<Record<Key, TxnId>>;
/** A version of some object, with its dependence vector (section 6.2). An object is a key, unless vectors are coarse. */
export type Version = { readonly writer: TxnId; readonly dv: Vector; readonly contents?: Contents };
/** The version read of each object read so far. */
export type Snapshot = Readonly<Record<Key, Version>>;
/** A submitted update. For each object that it writes, `seen` has that object's entry in the vector of the version it read. */
export type Update = {
  readonly txn: TxnId;
  readonly dv: Vector;
  readonly seen: Vector;
  readonly contents?: Readonly<Record<string, Contents>>;
};

// `op` counts the operations before the read, and so ties a reply to its request.
export type ReadRequest = { type: 'ReadRequest'; txn: TxnId; op: number; key: Key; snapshot: Snapshot };
export type ReadReply = { type: 'ReadReply'; txn: TxnId; op: number; version: Version };
export type Deliver = { type: 'Deliver'; txn: TxnId; update: Update };
/** It carries the update, because a site may learn the outcome before it delivers the update. */
export type Vote = { type: 'Vote'; txn: TxnId; update: Update; yes: boolean };
