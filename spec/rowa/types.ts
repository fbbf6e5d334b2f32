import type { Decision, Key, TxnId } from 'isolab';

/** The last writer of each key. */
export type Store = Readonly<Record<Key, TxnId>>;
/** The updates that a site had committed at some instant, and its database then. */
export type Snapshot = { readonly seen: readonly TxnId[]; readonly versions: Store };
export type Writeset = { readonly txn: TxnId; readonly keys: readonly Key[] };

// Calls between a coordinator and its delegate. `session` is what the snapshot must hold.
export type Open = { type: 'Open'; txn: TxnId; session: readonly TxnId[] };
export type Opened = { type: 'Opened'; txn: TxnId; snapshot: Snapshot };

// Multicasts, all in one total order.
export type Start = { type: 'Start'; txn: TxnId };
export type Deliver = {
  type: 'Deliver';
  txn: TxnId;
  keys: readonly Key[];
  seen: readonly TxnId[];
  /** Only where readsets are sent. */
  reads?: readonly Key[];
};

/** What a client carries from `txn` to its next transaction. */
export type Session = { type: 'Session'; txn: TxnId; seen: readonly TxnId[] };
/** With `txn`, the sender has committed `count` updates. */
export type Ack = { type: 'Ack'; txn: TxnId; count: number };

// Section 8's additions.
/** Early abort: a call that the delegate takes only if `keys` would fail certification. */
export type Precheck = { type: 'Precheck'; txn: TxnId; keys: readonly Key[]; seen: readonly TxnId[] };
/** Weak voting: the delegate's decision. */
export type Vote = { type: 'Vote'; txn: TxnId; decision: Decision };
/** Garbage collection: the sites so far can do without the writeset of `txn`. */
export type Release = { type: 'Release'; txn: TxnId };
/** All sites can. */
export type Collect = { type: 'Collect'; txn: TxnId };
