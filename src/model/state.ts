// The states of a whole system, and the transitions between them.
import { InputError } from '../errors.js';
import type { Message, ProcessId } from './effects.js';
import type { Ledger, Observation } from './ledger.js';
import type { Local, Process } from './local.js';
import type { Network } from './network.js';
import type { Scenario, Site } from './scenario.js';
import type { SiteState, Step } from './site.js';

export interface State {
  /** In the order of the system's `sites`. */
  readonly sites: readonly SiteState[];
  readonly ledger: Ledger;
}

export interface Transition {
  readonly step: Step;
  readonly site: Site;
  /** Whether the step handles a message; otherwise it is a local event or a fault. */
  readonly received: boolean;
  readonly sent: readonly Message[];
  readonly observations: readonly Observation[];
  readonly before: State;
  readonly after: State;
}

/** An enabled step, not yet taken. */
export interface Choice {
  readonly step: Step;
  readonly site: Site;
  take(): Transition;
}

/** A system, as a property sees it. */
export interface StateGraph {
  readonly scenario: Scenario;
  readonly processes: ReadonlyMap<ProcessId, Process>;
  readonly network: Network;
  readonly initial: State;
  choices(state: State): Choice[];
  transitions(state: State): Transition[];
  take(state: State, step: Step): Transition | undefined;
  isAwake(process: Pick<Process, 'txn'>, ledger: Ledger): boolean;
}

export function localsOf(state: State): Local[] {
  return state.sites.flatMap((site) => site.locals);
}

export function localOf(state: State, process: ProcessId): Local {
  const local = localsOf(state).find((candidate) => candidate.process.id === process);
  if (!local) throw new InputError(`there is no process ${process}`);
  return local;
}
