import { InputError, messageOf } from '../errors.js';
import type { ProcessId } from './effects.js';
import type { Property, Violation } from './property.js';
import { localOf, type State, type StateGraph } from './state.js';
import type { View } from './view.js';

export type { View };

/** A property of the states that runs end in. */
export interface Goal {
  /** Its name in `--criteria`, promises and claims. */
  readonly id: string;
  readonly summary: string;
  /** Whether it compares an operation's place in the history with a commit's. Default: false. */
  readonly realTime?: boolean;
  /** The operator that says the same in the protocol's TLA+ module. */
  readonly tla?: string;
  /** What is wrong in this state, in a sentence or a list of them. Undefined, or an empty list, if nothing is. */
  violation(view: View): string | readonly string[] | undefined;
}

export interface Invariant extends Goal {
  /** Set if no later step undoes a violation. Final states then show it, so the search may be reduced. */
  readonly permanent?: boolean;
}

function viewOf(state: State, system: StateGraph): View {
  return {
    scenario: system.scenario,
    history: state.ledger.history,
    crashed: state.ledger.crashed,
    stopped: state.ledger.stopped,
    get inFlight() {
      return state.sites.flatMap(({ inbox }) => inbox.map(({ message }) => message));
    },
    get unblocked() {
      return state.sites.flatMap(({ inbox }) => system.network.deliverable(inbox).map(({ message }) => message));
    },
    process<Context>(id: ProcessId) {
      const { value, snapshot } = localOf(state, id);
      return { state: value, context: snapshot.context as Context };
    },
  };
}

function propertyOf(when: Property['when'], { id, summary, realTime, permanent, tla, violation }: Invariant): Property {
  const inView = (view: View): Violation | undefined => {
    try {
      const found: unknown = violation(view);
      if (found === undefined) return undefined;
      const sentences = [found].flat();
      // A predicate's `false` must never be taken for "nothing wrong".
      if (!sentences.every((sentence) => typeof sentence === 'string'))
        throw new Error(`it returned ${String(found)}, and must return a sentence or undefined`);
      return sentences.length > 0 ? { summary: sentences[0], details: sentences.slice(1) } : undefined;
    } catch (error) {
      throw new InputError(`${when === 'always' ? 'invariant' : 'goal'} ${id}: ${messageOf(error)}`, { cause: error });
    }
  };
  const judge: Property['violation'] = (state, system) => inView(viewOf(state, system));
  const needs = realTime ? (['real-time'] as const) : [];
  return { id, summary, tla, when, permanent, reads: 'state', needs, violation: judge, inView };
}

/** A property that must be true in every reachable state, for a protocol's `properties`. */
export function defineInvariant(invariant: Invariant): Property {
  return propertyOf('always', invariant);
}

/** A property that every fair run must come to and keep, for a protocol's `properties`. */
export function defineGoal(goal: Goal): Property {
  return propertyOf('finally', goal);
}
