// A wait only holds a transaction back. So if nothing looks at `after`, each run of a scenario with waits is a run
// of the same scenario without, and checking that one covers them all. docs/reduction.md has the argument.
import { checkSystem } from '../explore/exhaustive.js';
import type { AnyProperty, SearchOptions } from '../explore/result.js';
import type { Stepper } from '../explore/stepper.js';
import type { TxnId } from '../history/history.js';
import { recordOf } from '../model/data.js';
import type { Memory } from '../model/memory.js';
import type { Property } from '../model/property.js';
import type { Scenario, ScenarioFile } from '../model/scenario.js';
import type { StateGraph } from '../model/state.js';
import type { Setting } from '../model/system.js';
import { subsets } from './layouts.js';

export function hasWaits({ transactions }: ScenarioFile): boolean {
  return Object.values(transactions).some(({ after }) => after !== undefined);
}

/** Equal for two scenarios that differ only in their waits. */
export function familyOf({ transactions, ...rest }: ScenarioFile): string {
  return JSON.stringify([rest, Object.entries(transactions).map(([id, { after: _, ...entry }]) => [id, entry])]);
}

/** Watches the check of one scenario without waits. */
export class Cover {
  /** Those of its own searches. */
  states = 0;
  readonly setting: Setting;
  /** They judge as the given ones do. */
  readonly properties: readonly AnyProperty[];
  private isLookedAt = false;

  constructor(properties: readonly AnyProperty[], memory?: Memory) {
    this.setting = { memory, show: (scenario) => this.wired(scenario) };
    this.properties = properties.map((property) => (property.when === 'graph' ? property : this.watched(property)));
  }

  /** Once the properties hold: whether they also do with any waits. */
  extendsToWaits(stepper: Stepper, options: SearchOptions): boolean {
    if (this.isLookedAt || this.properties.some(({ when }) => when === 'graph')) return false;
    const txns = stepper.system.scenario.txns;
    const sleepers = subsets([...txns.keys()]).filter(({ length }) => length > 0 && length < txns.length);
    const doesWithout = (places: readonly number[]): boolean =>
      this.doesWithout(
        stepper,
        places.map((place) => txns[place]),
        options,
      );
    return sleepers.every(doesWithout) && !this.isLookedAt;
  }

  /** A run with waits can also end with transactions asleep, if one that they wait for never returns. */
  doesWithout(stepper: Stepper, asleep: readonly TxnId[], options: SearchOptions): boolean {
    const goals = this.properties.filter((property): property is Property => property.when === 'finally');
    if (goals.length === 0) return true;
    const whereStuck = goals.map(
      (goal): Property => ({
        ...goal,
        violation: (state, system) =>
          Object.entries(state.ledger.progress).some(([txn, { answer }]) => answer === 'none' && !asleep.includes(txn))
            ? goal.violation(state, system)
            : undefined,
      }),
    );
    stepper.system.asleep = asleep;
    const { verdict, states } = checkSystem(stepper, whereStuck, options);
    stepper.system.asleep = [];
    this.states += states;
    return verdict === 'holds';
  }

  noteLook(): void {
    this.isLookedAt = true;
  }

  /** The two fields that show waits report any reader. */
  private wired(scenario: Scenario): Scenario {
    const wire = <T extends object>(record: T, field: keyof T): T => {
      const get = (): unknown => {
        this.noteLook();
        return record[field];
      };
      return Object.freeze(Object.defineProperty({ ...record }, field, { get }));
    };
    const transactions = Object.freeze(recordOf(scenario.txns, (txn) => wire(scenario.transactions[txn], 'after')));
    return wire({ ...scenario, transactions }, 'file');
  }

  /** A system's steps show waits too. Where a run ends, who is awake is as in the search that stands for it. */
  private watched(property: Property): Property {
    const get = (system: StateGraph, field: keyof StateGraph): unknown => {
      if (field === 'isAwake' && property.when === 'finally') return system.isAwake.bind(system);
      if (field !== 'scenario' && field !== 'network') this.noteLook();
      return system[field];
    };
    return { ...property, violation: (state, system) => property.violation(state, new Proxy(system, { get })) };
  }
}
