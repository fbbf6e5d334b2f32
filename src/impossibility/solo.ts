// Runs one transaction while the others stand still. The proofs say that some such run exists, so
// this searches for it; when it finds none, it has tried them all.
import { formatVersion } from '../history/format.js';
import type { TxnId } from '../history/history.js';
import { canonical } from '../model/data.js';
import type { Run } from '../model/run.js';
import { type Choice, localOf, type State } from '../model/state.js';
import type { System } from '../model/system.js';
import { type Escape, escapeByWaiting } from './escape.js';

const MAX_SOLO_STATES = 20_000;
export const MAX_SOLO_STEPS = 1000;

export interface Task {
  readonly txn: TxnId;
  /** Versions that it must read, such as `y2`. */
  readonly reads?: readonly string[];
  /** It stops once a read is in the history. By default it commits, and goes on until it has no step left. */
  readonly stopsAtFirstRead?: boolean;
}

/** If the task cannot be done, `run` is the attempt that came nearest. */
export interface Solo {
  readonly run: Run;
  readonly escape?: Escape;
  readonly limit?: string;
}

export function versionsRead({ ledger }: State, txn: TxnId): string[] {
  return ledger.entries[txn].filter(({ kind }) => kind === 'r').map(({ key, version }) => formatVersion(key, version));
}

/** Lists the enabled steps of `txn`. One that names no transaction counts if it was not yet enabled at `start`. */
export function stepsFor(system: System, start: State, txn: TxnId): (state: State) => Choice[] {
  const ownerOf = ({ step }: Choice): TxnId | undefined =>
    system.scenario.txns.includes(step.process) ? step.process : step.event.txn;
  const unowned = system.choices(start).filter((choice) => ownerOf(choice) === undefined);
  const background = new Set(unowned.map(({ step }) => canonical(step)));
  const isOurs = (choice: Choice): boolean =>
    ownerOf(choice) === undefined ? !background.has(canonical(choice.step)) : ownerOf(choice) === txn;
  return (state) => system.choices(state).filter(isOurs);
}

function keyOf(state: State, txn: TxnId): string {
  const sites = state.sites.map(
    ({ locals, inbox, delivered }) => `${locals.map(({ id }) => id)} ${inbox.map(({ id }) => id)} ${delivered}`,
  );
  return [...sites, versionsRead(state, txn), state.ledger.progress[txn].answer].join(';');
}

/** How near a run that can go no further has come to its task. */
const ENDINGS = ['waits', 'aborts', 'stale', 'done'] as const;
type Ending = (typeof ENDINGS)[number];

function endingOf(state: State, { txn, reads = [], stopsAtFirstRead }: Task, hasStep: boolean): Ending | undefined {
  const [read, { answer }] = [versionsRead(state, txn), state.ledger.progress[txn]];
  const isThere = stopsAtFirstRead ? read.length > 0 : answer === 'commit' && !hasStep;
  if (isThere) return reads.every((version) => read.includes(version)) ? 'done' : 'stale';
  if (hasStep) return undefined;
  return answer === 'abort' ? 'aborts' : 'waits';
}

/** Whether `txn` would return if it went on together with those of `others` that have begun. */
function waitsFor(others: readonly TxnId[], system: System, from: State, txn: TxnId): boolean {
  const begun = system.scenario.txns.filter(
    (id) => id === txn || (others.includes(id) && localOf(from, id) !== localOf(system.initial, id)),
  );
  const sources = begun.map((id) => stepsFor(system, from, id));
  let state: State | undefined = from;
  for (let steps = 0; state && steps < MAX_SOLO_STEPS; steps++) {
    if (state.ledger.progress[txn].answer !== 'none') return true;
    const now: State = state;
    state = sources
      .flatMap((stepsIn) => stepsIn(now))
      .at(0)
      ?.take().after;
  }
  return false;
}

function escapeBy(ending: Exclude<Ending, 'done'>, system: System, { txn, reads = [] }: Task, end: State): Escape {
  const isQuery = system.scenario.transactions[txn].writes.length === 0;
  const who = `The ${isQuery ? 'query' : 'update'} T${txn}`;
  const givesUp = isQuery ? 'wait-free-queries' : 'obstruction-free';
  if (ending === 'waits' && waitsFor(system.scenario.txns, system, end, txn)) {
    const way = escapeByWaiting(system, end, who);
    const queries = system.scenario.txns.filter((id) => system.scenario.transactions[id].writes.length === 0);
    if (way.givesUp || isQuery || !waitsFor(queries, system, end, txn)) return way;
    return {
      givesUp: 'non-blocking-updates',
      why: `${who} waits for steps of a query, and the proof needs it to commit alone.`,
    };
  }
  if (ending === 'waits') return { givesUp, why: `${who} waits: no run of its own steps brings it to an end.` };
  if (ending === 'aborts') return { givesUp, why: `${who} aborts, and no run of its own steps commits it.` };
  const read = versionsRead(end, txn);
  const missed = reads.filter((version) => !read.includes(version)).join(' ');
  return { givesUp: 'non-trivial', why: `${who} reads ${read.join(' ')}: no run of its own steps reads ${missed}.` };
}

export function runSolo(system: System, start: State, task: Task): Solo {
  const stepsIn = stepsFor(system, start, task.txn);
  const seen = new Set<string>();
  const stack: { run: Run; choice?: Choice }[] = [{ run: [] }];
  let best: { run: Run; end: State; ending: Exclude<Ending, 'done'> } | undefined;
  for (let next = stack.pop(); next; next = stack.pop()) {
    const run = next.choice ? [...next.run, next.choice.take()] : next.run;
    const end = run.at(-1)?.after ?? start;
    if (seen.size === seen.add(keyOf(end, task.txn)).size) continue;
    if (seen.size > MAX_SOLO_STATES || run.length > MAX_SOLO_STEPS) {
      return {
        run: [],
        limit: `T${task.txn} alone passes the limit of ${MAX_SOLO_STATES} states or ${MAX_SOLO_STEPS} steps.`,
      };
    }
    // A step that changes nothing, such as a heartbeat, is no work left.
    const choices = stepsIn(end).filter((choice) => keyOf(choice.take().after, task.txn) !== keyOf(end, task.txn));
    const ending = endingOf(end, task, choices.length > 0);
    if (ending === 'done') return { run };
    if (!ending) stack.push(...choices.reverse().map((choice) => ({ run, choice })));
    else if (!best || ENDINGS.indexOf(ending) > ENDINGS.indexOf(best.ending)) best = { run, end, ending };
  }
  if (!best) return { run: [], limit: `T${task.txn} alone always has another step to take.` };
  return { run: best.run, escape: escapeBy(best.ending, system, task, best.end) };
}
