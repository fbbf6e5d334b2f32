// Non-trivial updates (Saeida Ardekani's thesis, Definition 2.12): an update that starts while nothing else runs can
// commit. It is weaker than obstruction-freedom, under which it must. This asks what some run can do, so it has no TLA+ form.
import type { TxnId } from '../../history/history.js';
import type { Ledger } from '../../model/ledger.js';
import type { GraphProperty } from '../result.js';
import type { StateSpace } from '../state-space.js';
import { type Edges, markBackwards, storeEdges } from './graph.js';
import { dueTransactions } from './runs.js';

/** Where no process of its own takes a step, a transaction starts with its first operation. */
function hasStarted({ progress, entries }: Ledger, txn: TxnId): boolean {
  return progress[txn].started || entries[txn].length > 0;
}

function isQuiescent(ledger: Ledger): boolean {
  return Object.entries(ledger.progress).every(
    ([txn, { decisions }]) => decisions.length > 0 || !hasStarted(ledger, txn),
  );
}

/** The first state in which `txn` could start alone and could not commit, or -1. */
function firstDoomed(space: StateSpace, edges: Edges, txn: TxnId): number {
  const byLedger: { isOwed: boolean; isCommitted: boolean }[] = [];
  const standings = Array.from({ length: space.size }, (_, index) => {
    const number = space.ledgerNumber(index);
    if (!byLedger[number]) {
      const state = space.state(index);
      const { ledger } = state;
      const mayStart = !hasStarted(ledger, txn) && dueTransactions(state, space.system).includes(txn);
      const isCommitted = ledger.progress[txn].decisions.includes('commit');
      byLedger[number] = { isOwed: mayStart && isQuiescent(ledger), isCommitted };
    }
    return byLedger[number];
  });
  const canCommit = markBackwards(
    space.size,
    (from, marks) => standings[from].isCommitted || edges(from).some(({ to }) => marks[to] === 1),
  );
  return standings.findIndex(({ isOwed }, index) => isOwed && !canCommit[index]);
}

export const nonTrivialUpdates: GraphProperty = {
  id: 'non-trivial-updates',
  summary: 'an update that starts while no transaction is undecided can commit, in some run',
  when: 'graph',
  needs: ['starts'],
  search(space) {
    const { txns, transactions } = space.system.scenario;
    const edges = storeEdges(space);
    const [first] = txns
      .filter((txn) => transactions[txn].writes.length > 0)
      .map((txn) => ({ txn, index: firstDoomed(space, edges, txn) }))
      .filter(({ index }) => index >= 0)
      .sort((a, b) => a.index - b.index);
    if (!first) return undefined;
    const summary = `T${first.txn} may start now, with no transaction undecided, but no run from here commits it.`;
    return { steps: space.pathTo(first.index), violation: { summary } };
  },
};
