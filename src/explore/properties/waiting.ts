// Who waits for whom: two of the scalability properties in the summary of "Non-Monotonic Snapshot Isolation".
// A transaction waits for others in a state from which it cannot return while they stand still. That asks what
// some run can do, so no single run or TLA+ formula shows it.
import { InputError } from '../../errors.js';
import type { TxnId } from '../../history/history.js';
import { canonical } from '../../model/data.js';
import { isFault } from '../../model/faults.js';
import type { Violation } from '../../model/property.js';
import { mayWaitOf } from '../../model/protocol.js';
import type { Scenario } from '../../model/scenario.js';
import { clockOf } from '../../model/seats.js';
import type { Step } from '../../model/site.js';
import type { System } from '../../model/system.js';
import type { GraphProperty } from '../result.js';
import type { Edge, StateSpace } from '../state-space.js';
import { type Edges, markBackwards, storeEdges } from './graph.js';
import { dueTransactions } from './runs.js';

/** Whether a step that is taken for `owner` in a state may help the transaction in question. */
type MayHelp = (owner: TxnId | undefined, state: number) => boolean;

/** A step is for the transaction whose process takes it, or else for the one that its event names. */
function ownerOf({ processes }: System, { process, event }: Step): TxnId | undefined {
  return processes.get(process)?.txn ?? event.txn;
}

/** The others that write one of its keys, those that write one of theirs, and so on. */
function writeConflicting({ txns, transactions }: Scenario, txn: TxnId): TxnId[] {
  const linked = new Set([txn]);
  for (const id of linked) {
    const { writes } = transactions[id];
    for (const other of txns) if (transactions[other].writes.some((key) => writes.includes(key))) linked.add(other);
  }
  return [...linked].slice(1);
}

/** The states that some run reaches before any step for `txn`. */
function statesBefore(system: System, edges: Edges, txn: TxnId): Set<number> {
  const found = new Set([0]);
  for (const from of found) {
    for (const { step, to } of edges(from)) if (isFault(step.event) || ownerOf(system, step) !== txn) found.add(to);
  }
  return found;
}

/** On a FIFO channel, to travel behind a message is not to wait for that message's transaction. */
function clearsChannel(space: StateSpace, from: number, { event }: Step, mayHelp: MayHelp): boolean {
  const { system } = space;
  const { protocol, variant } = system.model;
  if (system.scenario.network !== 'fifo' || mayWaitOf(protocol, variant).includes(event.type)) return false;
  const text = canonical(event);
  return space.state(from).sites.some(({ inbox }) => {
    const place = inbox.findIndex((envelope) => envelope.text === text && envelope.channel !== undefined);
    const behind = place < 0 ? [] : inbox.slice(place + 1).filter(({ channel }) => channel === inbox[place].channel);
    return behind.some(({ receiver, message }) => mayHelp(receiver.txn ?? message.txn, from));
  });
}

/** The first state in which `txn` is due and cannot return by steps that `mayHelp`, and the states in which it can. */
function firstWait(
  space: StateSpace,
  edges: Edges,
  txn: TxnId,
  mayHelp: MayHelp,
): { index: number; canReturn: Uint8Array } | undefined {
  const { system } = space;
  // The clock stands for each site's own, so to wait for it is to wait for no transaction.
  const clock = clockOf(system);
  const helps = (from: number, { step }: Edge): boolean =>
    !isFault(step.event) &&
    (step.process === clock || mayHelp(ownerOf(system, step), from) || clearsChannel(space, from, step, mayHelp));
  const canReturn = markBackwards(
    space.size,
    (from, marks) =>
      space.ledger(from).progress[txn].answer !== 'none' ||
      edges(from).some((edge) => marks[edge.to] === 1 && helps(from, edge)),
  );
  let first: number | undefined;
  for (let index = 0; index < space.size; index++) {
    if (canReturn[index] || !dueTransactions(space.state(index), system).includes(txn)) continue;
    // A state in which it has come to a halt says more than one in which it is bound to.
    if (!edges(index).some((edge) => helps(index, edge))) return { index, canReturn };
    first ??= index;
  }
  return first === undefined ? undefined : { index: first, canReturn };
}

/** The fewest steps, none of them a fault, that lead from a state to a marked one. */
function stepsTo(marks: Uint8Array, edges: Edges, start: number): Step[] | undefined {
  const paths = new Map<number, Step[]>([[start, []]]);
  for (const [from, path] of paths) {
    if (marks[from]) return path;
    for (const { step, to } of edges(from)) if (!isFault(step.event) && !paths.has(to)) paths.set(to, [...path, step]);
  }
  return undefined;
}

function explain(system: System, txn: TxnId, remedy: readonly Step[] | undefined): Violation {
  const who = `The ${system.scenario.transactions[txn].writes.length === 0 ? 'query' : 'update'} T${txn}`;
  if (!remedy) return { summary: `${who} waits for ever: no steps from here let it return.` };
  const named = remedy.map((step) => {
    const owner = ownerOf(system, step);
    const site = system.processes.get(step.process)?.env.site;
    return `${step.event.type}(${owner === undefined ? 'no transaction' : `T${owner}`}) at ${site}`;
  });
  return {
    summary: `${who} waits: from here it cannot return while the others stand still.`,
    details: [`The fewest steps that end the wait are ${named.join(', ')}.`],
  };
}

interface Form extends Pick<GraphProperty, 'id' | 'summary'> {
  /** Whether updates are judged as well as queries. */
  readonly ofUpdates: boolean;
  /** Whether a transaction may wait for one that some site has decided. */
  readonly allowsLag: boolean;
}

function form({ id, summary, ofUpdates, allowsLag }: Form): GraphProperty {
  const search: GraphProperty['search'] = (space) => {
    const { system } = space;
    const { scenario } = system;
    if (scenario.timeouts)
      throw new InputError(
        `${id} cannot be judged with timeouts, as one that ends a wait would hide it: turn them off`,
      );
    const edges = storeEdges(space);
    const judged = scenario.txns.filter((txn) => ofUpdates || scenario.transactions[txn].writes.length === 0);
    const waits = judged.flatMap((txn) => {
      // A rival that has yet to begin may never do so.
      const rivals = new Map(writeConflicting(scenario, txn).map((id) => [id, statesBefore(system, edges, id)]));
      const mayHelp: MayHelp = (owner, state) => {
        if (owner === undefined) return false;
        if (owner === txn || rivals.get(owner)?.has(state) === false) return true;
        return allowsLag && space.ledger(state).progress[owner].decisions.length > 0;
      };
      const wait = firstWait(space, edges, txn, mayHelp);
      return wait ? { txn, ...wait } : [];
    });
    if (waits.length === 0) return undefined;
    const [{ txn, index, canReturn }] = waits.sort((a, b) => a.index - b.index);
    return { steps: space.pathTo(index), violation: explain(system, txn, stepsTo(canReturn, edges, index)) };
  };
  return { id, summary, when: 'graph', search };
}

export const waitingProperties: readonly GraphProperty[] = [
  form({
    id: 'queries-never-wait',
    summary: 'from every state, a read-only transaction can return by its own steps',
    ofUpdates: false,
    allowsLag: false,
  }),
  form({
    id: 'queries-never-wait-weak',
    summary: 'queries-never-wait, except for transactions that some site has already decided',
    ofUpdates: false,
    allowsLag: true,
  }),
  form({
    id: 'only-write-conflicts-wait',
    summary: 'from every state, a transaction can return by its own steps and those of write-conflicting ones',
    ofUpdates: true,
    allowsLag: false,
  }),
  form({
    id: 'only-write-conflicts-wait-weak',
    summary: 'only-write-conflicts-wait, but it may also wait for transactions that some site has already decided',
    ofUpdates: true,
    allowsLag: true,
  }),
];
