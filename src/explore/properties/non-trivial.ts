// Non-trivial reads (Saeida Ardekani et al., section 6.5.3): a protocol that always serves old
// versions is safe and useless. This asks what some run can do, so no single run or TLA+ formula shows it.
import type { Criterion } from '../../criteria/criterion.js';
import { InputError } from '../../errors.js';
import { formatOperation, formatVersion } from '../../history/format.js';
import {
  committedWriters,
  extended,
  type History,
  INITIAL,
  type Key,
  type Read,
  type TxnId,
} from '../../history/history.js';
import type { Protocol } from '../../model/protocol.js';
import { faithful } from '../../model/record.js';
import type { State } from '../../model/state.js';
import type { System } from '../../model/system.js';
import type { GraphProperty } from '../result.js';
import type { StateSpace } from '../state-space.js';
import { needsOf, promisedCriteria, violationOf } from './criteria.js';
import { type Edges, markBackwards, storeEdges } from './graph.js';
import { dueTransactions } from './runs.js';

/** How far one transaction is in a ledger. */
interface Standing {
  /** The writers of the versions that it has read. */
  readonly read: readonly TxnId[];
  readonly ownOperations: number;
  readonly otherOperations: number;
  /** Its next read, if that took the latest committed version. */
  readonly fresh?: Read;
  /** Whether the protocol must be able to perform `fresh`. */
  readonly isOwed: boolean;
}

function latestWriter(history: History, key: Key): TxnId {
  return (history.versionOrder?.get(key) ?? committedWriters(history).get(key))?.at(-1) ?? INITIAL;
}

function standingOf(state: State, system: System, txn: TxnId, promised: readonly Criterion[]): Standing {
  const { history, entries, progress } = faithful(state.ledger, system.scenario);
  const read = entries[txn].filter(({ kind }) => kind === 'r').map(({ version }) => version);
  const counts = { read, ownOperations: entries[txn].length, otherOperations: history.length - entries[txn].length };
  const next = system.scenario.transactions[txn].ops.filter(({ kind }) => kind === 'r')[read.length];
  if (!next || progress[txn].decisions.length > 0) return { ...counts, isOwed: false };
  const fresh: Read = { kind: 'r', txn, key: next.key, version: latestWriter(history, next.key) };
  const isAllowed = (criterion: Criterion): boolean =>
    !violationOf(criterion, extended(history, fresh), system.scenario);
  return { ...counts, fresh, isOwed: dueTransactions(state, system).includes(txn) && promised.every(isAllowed) };
}

/** The states in which nothing has been done for `txn` since its last operation: its next read is not yet asked for. */
function statesBetweenOperations(edges: Edges, standings: readonly Standing[], txn: TxnId): Set<number> {
  const found = new Set([0]);
  for (const [from, { ownOperations }] of standings.entries()) {
    for (const { to } of edges(from)) if (standings[to].ownOperations > ownOperations) found.add(to);
  }
  for (const from of found) {
    for (const { step, to } of edges(from)) if (step.process !== txn && step.event.txn !== txn) found.add(to);
  }
  return found;
}

/** Marks the states from which the fresh read can come before any other transaction's operation. */
function statesAbleToRead(edges: Edges, standings: readonly Standing[]): Uint8Array {
  return markBackwards(standings.length, (from, isAble) => {
    const { read, otherOperations, fresh } = standings[from];
    return edges(from).some(({ to }) => {
      const next = standings[to];
      if (next.otherOperations > otherOperations) return false;
      return next.read.length > read.length ? next.read[read.length] === fresh?.version : isAble[to] === 1;
    });
  });
}

/** The first state in which `txn` is owed a read that it cannot get. */
function firstRefusal(
  space: StateSpace,
  edges: Edges,
  txn: TxnId,
  promised: readonly Criterion[],
): { index: number; read: Read } | undefined {
  const byLedger: Standing[] = [];
  const standings = Array.from({ length: space.size }, (_, index) => {
    const ledger = space.ledgerNumber(index);
    byLedger[ledger] ??= standingOf(space.state(index), space.system, txn, promised);
    return byLedger[ledger];
  });
  const [isBetween, isAble] = [statesBetweenOperations(edges, standings, txn), statesAbleToRead(edges, standings)];
  const index = standings.findIndex(({ isOwed }, state) => isOwed && isBetween.has(state) && !isAble[state]);
  const read = standings[index]?.fresh;
  return read && { index, read };
}

const search: GraphProperty['search'] = (space) => {
  const { model, scenario } = space.system;
  const promised = promisedCriteria(model.protocol, model.variant);
  if (promised.length === 0) {
    throw new InputError(`non-trivial needs a criterion to judge reads by, and ${model.protocol.name} promises none`);
  }
  const edges = storeEdges(space);
  const refusals = scenario.txns.flatMap((txn) => firstRefusal(space, edges, txn, promised) ?? []);
  if (refusals.length === 0) return undefined;
  const [{ index, read }] = refusals.sort((a, b) => a.index - b.index);
  const violation = {
    summary: `T${read.txn} is about to read ${read.key}, but no steps from here add ${formatOperation(read)} to the history.`,
    details: [
      `${formatVersion(read.key, read.version)} is the latest committed version, and ${promised.map(({ id }) => id).join(' with ')} allows that read.`,
    ],
  };
  return { steps: space.pathTo(index), violation };
};

/** Reads are judged by the criteria that `protocol` promises, so the history must keep what those need. */
export function nonTrivial(protocol?: Protocol): GraphProperty {
  const promises = protocol
    ? Object.keys(protocol.variants).flatMap((variant) => promisedCriteria(protocol, variant))
    : [];
  return {
    id: 'non-trivial',
    summary: 'a read can return the latest committed version whenever the promised criterion allows it',
    when: 'graph',
    needs: promises.flatMap(needsOf),
    search,
  };
}
