import type { Addressed, Decision, Key, Site, TxnId } from 'isolab';
import type { Vector } from 'isolab/common';

export type Version = { readonly writer: TxnId; readonly vid: Vector };
export type Lock = { readonly txn: TxnId; readonly key: Key; readonly mode: 'shared' | 'exclusive' };
/** An update, with the keys of this site that it writes. */
export type LogEntry = { readonly txn: TxnId; readonly vc: Vector; readonly keys: readonly Key[] };
export type QueueEntry = LogEntry & { readonly status: 'pending' | 'ready' };

/** `op` counts the operations before a read, and so ties a reply to its request. */
type OfRead = { txn: TxnId; op: number; vc: Vector };
export type ReadRequest = OfRead & { type: 'ReadRequest'; key: Key; hasRead: readonly Site[] };
export type ReadReturn = OfRead & { type: 'ReadReturn'; writer: TxnId; last: boolean };
export type Prepare = { type: 'Prepare'; txn: TxnId; rs: readonly Key[]; ws: readonly Key[]; vc: Vector };
/** A PREPARE that waits for a lock, as a message from its site to itself. Only the variants of timeout.ts send it. */
export type Waiting = Omit<Prepare, 'type'> & { type: 'Waiting' };
export type Vote = { type: 'Vote'; txn: TxnId; vc: Vector; yes: boolean };
/** The paper's DECIDE. */
export type Decided = { type: 'Decided'; txn: TxnId; vc: Vector; decision: Decision };
export type LowerBound = { type: 'LowerBound'; vc: Vector };

// Calls between a coordinator and its own site.
export type Request = { type: 'Open'; txn: TxnId } | { type: 'Pin' | 'Unpin'; txn: TxnId; vc: Vector };
export type Opened = { type: 'Opened'; txn: TxnId; vc: Vector };
export type Completed = { type: 'Completed'; txn: TxnId; decision: Decision };

type ToReplica = Request | ReadRequest | Prepare | Waiting | Decided | LowerBound;
export type ReplicaEvent = { type: 'Apply'; txn: TxnId } | { type: 'Report' | 'Collect' } | Addressed<ToReplica>;
export type CoordinatorEvent = { type: 'Begin' | 'Timeout' } | Addressed<Opened | ReadReturn | Vote | Completed>;
