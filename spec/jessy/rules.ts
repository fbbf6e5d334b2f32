// The definitions that Algorithms 1 and 2 use (sections 6.2 and 6.4).
import { type EnvWith, INITIAL, insert, type Key, replicasOf, type Scenario, type Site, type TxnId } from 'isolab';
import { increment, join, type Vector, zero } from 'isolab/common';
import type { Snapshot, Update, Version } from './types.js';

/** A sparse vector leaves its zeros out. */
export const entry = (dv: Vector, x: Key): number => dv[x] ?? 0;

export const rules = {
  /** The objects that hold these keys. An object has versions, and an entry in each vector. */
  objectsOf: (_scenario: Scenario, keys: readonly Key[]): readonly string[] => keys,
  /** Whose value of `key` a version of its object holds. */
  writerOf: (_key: Key, version: Version): TxnId => version.writer,
  /** up(T), of which the model keeps no values. */
  withContents: (update: Update, _read: Snapshot, _scenario: Scenario): Update => update,
  /** The version of an object that an update installs. */
  versionOf: (_object: string, { txn, dv }: Update): Version => ({ writer: txn, dv }),
  initialVersion: (dv: Vector): Version => ({ writer: INITIAL, dv }),
  /** The vector of the initial versions. */
  initialVector: (scenario: Scenario): Vector => zero(scenario.keys),
  /** Section 6.2: an update's vector is the maximum over its reads, plus one for each key that it writes. */
  vectorOf: ([first, ...others]: readonly Vector[], writes: readonly Key[]): Vector =>
    increment(join(first, ...others), writes),
  /** What an update's vector takes from the version of a key that it has read. */
  inherited: (_key: Key, read: Version): Vector => read.dv,
  /** Algorithm 1, line 7. */
  isNewEnough: (x: Key, { dv }: Version, read: Version): boolean => entry(dv, x) >= entry(read.dv, x),
  /** Algorithm 1, line 8. */
  isOldEnough: (y: Key, { dv }: Version, read: Version): boolean => entry(dv, y) <= entry(read.dv, y),
  /** The one to answer with, of the versions that fit, oldest first. */
  choose: (versions: readonly Version[]): Version => versions[versions.length - 1],
  /** WReplicas(T). */
  writeReplicas: (scenario: Scenario, txn: TxnId): readonly Site[] =>
    replicasOf(scenario, scenario.transactions[txn].writes),
  /** Algorithm 2, line 15: of the undecided updates in the queue, those that wait for no other. */
  unblocked: (undecided: readonly Update[]): readonly Update[] => undecided.slice(0, 1),
  /** The updates that certify(T) ranges over. */
  rivals: (committed: readonly Update[], _predecessors: readonly Update[]): readonly Update[] => committed,
  /** vquorum(T). */
  isQuorum: (scenario: Scenario, txn: TxnId, voters: readonly Site[]): boolean =>
    scenario.transactions[txn].writes.every((key) => scenario.placement[key].some((site) => voters.includes(site))),
  /** Algorithm 2, line 23. */
  install: (versions: readonly Version[], version: Version): Version[] => insert(versions, version),
};

export type JessyEnv = EnvWith<typeof rules>;
