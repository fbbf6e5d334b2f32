// Judges a round that has ended. One run can show that a property is violated; "true" is about that run alone.
import { checkHistory } from '../criteria/check.js';
import type { Criterion, Witness } from '../criteria/criterion.js';
import { attempt, SearchLimit } from '../criteria/graph/search.js';
import { criterionNamed } from '../criteria/index.js';
import { asClientsSee } from '../criteria/runs.js';
import { truthfulAnswers } from '../explore/properties/answers.js';
import { agreement, explained, genuine, termination, waitFreeQueries } from '../explore/properties/runs.js';
import type { AnyProperty } from '../explore/result.js';
import { annotated, type History, INITIAL, type Operation } from '../history/history.js';
import type { View } from '../model/invariant.js';
import type { Violation } from '../model/property.js';
import type { Protocol } from '../model/protocol.js';
import type { Scenario } from '../model/scenario.js';
import type { Engine } from './engine.js';
import type { Attempt } from './observer.js';

/** Why there is no verdict. `isLimit` is set if the run or the judge gave up. */
export interface Doubt {
  readonly reason: string;
  readonly isLimit?: boolean;
}

export type Finding = Violation | Doubt | undefined;

const MAX_DETAILS = 10;

type Complaints = (engine: Engine) => string[];

function ofAttempts(complain: (attempt: Attempt, scenario: Scenario) => string | false | undefined): Complaints {
  return ({ observer, plan }) => [...observer.attempts.values()].flatMap((one) => complain(one, plan.scenario) || []);
}

const unanswered = ofAttempts(({ txn, start, answer }) => start !== undefined && !answer && `T${txn} never returns.`);

function unfinished(engine: Engine): string[] {
  const work = [...engine.machines.byId.values()].flatMap((machine) => {
    const { role, env } = machine;
    if (!role.unfinished || !engine.isAwake(machine)) return [];
    const left = machine.run('in unfinished', () => role.unfinished?.(machine.snapshot));
    return left === undefined ? [] : `${env.site} ${left}.`;
  });
  const letters = engine
    .unhandled()
    .flat()
    .filter(({ receiver }) => engine.isAwake(receiver));
  const waits = letters.map(
    ({ message: { type, txn }, receiver }) =>
      `${type}${txn ? ` for T${txn}` : ''} still waits at ${receiver.env.site}.`,
  );
  return [...unanswered(engine), ...work, ...waits];
}

/** The properties of src/explore/properties/runs.ts, on the observer's record. */
const OF_RUNS = new Map<AnyProperty, Complaints>([
  [agreement, ofAttempts(({ txn, isSplit }) => isSplit && `T${txn} is committed at one site and aborted at another.`)],
  [
    truthfulAnswers,
    ofAttempts(
      ({ txn, answer, decision }) =>
        answer && answer !== decision && `The client of T${txn} is told ${answer}, but the history says ${decision}.`,
    ),
  ],
  [
    genuine,
    ofAttempts(
      ({ txn, stray }) => stray && `T${txn} involves ${stray}, which neither coordinates it nor holds any of its keys.`,
    ),
  ],
  [termination, unfinished],
  [
    waitFreeQueries,
    ofAttempts(({ txn, start, answer }, { transactions }) => {
      const isDue = start !== undefined && transactions[txn].writes.length === 0;
      return isDue && answer !== 'commit' && `The query T${txn} ${answer ? 'aborts' : 'never returns'}.`;
    }),
  ],
]);

/** The witness's transactions alone, with what they read from each other. */
function excerpt(history: History, { transactions }: Witness): History {
  const kept = new Set(transactions);
  const only = (txns: readonly string[]): string[] => txns.filter((txn) => kept.has(txn));
  const stays = (op: Operation): boolean => kept.has(op.txn) && (op.kind !== 'r' || isKnown(op.version));
  // A read stays meaningful only with its writer.
  for (const op of history) if (op.kind === 'r' && transactions.includes(op.txn)) kept.add(op.version);
  const isKnown = (version: string): boolean => version === INITIAL || kept.has(version);
  const orders = [...(history.versionOrder ?? [])].map(([key, writers]) => [key, only(writers)] as const);
  return annotated(history.filter(stays), {
    versionOrder: new Map(orders.filter(([, writers]) => writers.length > 1)),
    sessions: history.sessions?.map(only).filter(({ length }) => length > 1),
  });
}

/**
 * These levels hold if they do in some order of the versions that the protocol has not ordered. Trying orders is for
 * small histories, so it is done on the witness: what no order of that part can save, no order of the whole can.
 */
function confirmed(criterion: Criterion, history: History, witness: Witness, { transactions }: Scenario): Finding {
  const found = attempt(() => asClientsSee(criterion, excerpt(history, witness), (txn) => transactions[txn].writes));
  if (found && !(found instanceof SearchLimit)) return found;
  const reason =
    'it fails with versions in the order of their commits, and might hold in another: give decide an order';
  return { reason, isLimit: true };
}

function viewOf(engine: Engine, history: History): View {
  const lines = engine.unhandled();
  return {
    scenario: engine.plan.scenario,
    history,
    inFlight: lines.flat().map(({ message }) => message),
    unblocked: lines.map(([{ message }]) => message),
    crashed: [],
    stopped: [],
    process(id) {
      const machine = engine.machines.byId.get(id);
      if (!machine) throw new Error(`there is no process ${id}`);
      return { state: machine.snapshot.value, context: machine.snapshot.context };
    },
  };
}

/** `limit` says why the round was cut short, if it was. */
export function judge(
  engine: Engine,
  history: History,
  protocol: Protocol,
  properties: readonly AnyProperty[],
  limit?: string,
): Map<string, Finding> {
  const criterionOf = (property: AnyProperty): Criterion | undefined =>
    protocol.properties?.some((own) => own === property) ? undefined : criterionNamed(property.id);
  const criteria = properties.flatMap((property) => criterionOf(property)?.id ?? []);
  const result = criteria.length > 0 ? checkHistory(history, criteria) : undefined;

  const findingOn = (property: AnyProperty): Finding => {
    const criterion = criterionOf(property);
    if (criterion && result) {
      const [witness, reason] = [result.witnesses[criterion.id], result.reasons[criterion.id]];
      if (reason) return { reason, isLimit: true };
      return witness && criterion.asClientsSee ? confirmed(criterion, history, witness, engine.plan.scenario) : witness;
    }
    if (limit && property.when === 'finally') return { reason: limit, isLimit: true };
    // `guardsFor` may hand over a copy under another id.
    const complaints = OF_RUNS.get(property.summary === truthfulAnswers.summary ? truthfulAnswers : property)?.(engine);
    if (complaints) {
      const more = complaints.length - MAX_DETAILS;
      return explained([...complaints.slice(0, MAX_DETAILS), ...(more > 0 ? [`… and ${more} more.`] : [])]);
    }
    if (property.when === 'graph' || !property.inView) return { reason: 'only a search can judge it' };
    const violation = property.inView(viewOf(engine, history));
    if (violation || property.when === 'finally' || property.permanent) return violation;
    return { reason: 'it holds in the last state, and no other is looked at' };
  };
  return new Map(properties.map((property) => [property.id, findingOn(property)]));
}
