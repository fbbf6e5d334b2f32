// A sample of a bound with too many scenarios to count. Each is put together from random parts, under any names.
import type { Workload } from '../model/compile-scenario.js';
import type { ScenarioFile } from '../model/scenario.js';
import { type Layout, ordersFor, replicaLists } from './layouts.js';
import { isLocal, partitionings } from './placements.js';
import { type Program, programsUpTo, range } from './programs.js';
import { fractions } from './sample.js';
import { type Bounds, levelsWithin, namings, scenarioOf, sum } from './scenarios.js';
import { withSessions } from './sessions.js';

/** What each part of a scenario may be, at one number of transactions, keys and sites. */
interface Choices {
  readonly sites: number;
  readonly programs: readonly (readonly Program[])[];
  readonly placement: readonly (readonly number[][])[];
  readonly at: readonly (readonly number[])[];
  readonly after: readonly Layout['after'][];
}

function choicesWithin(bounds: Bounds, workload: Workload): Choices[] {
  return levelsWithin(bounds).flatMap(({ transactions, keys }) => {
    const programs = Array(transactions).fill(programsUpTo(bounds.operations, keys, workload));
    const after = ordersFor(transactions, workload);
    const siteCounts = workload.spread ? [Math.max(transactions, keys)] : range(bounds.processes).map((n) => n + 1);
    return siteCounts.map((sites) => ({
      sites,
      programs,
      placement: range(keys).map((key) => (workload.spread ? [[key]] : replicaLists(sites, bounds.replicas, workload))),
      at: range(transactions).map((txn) => (workload.spread ? [txn] : range(sites))),
      after,
    }));
  });
}

const combinations = ({ programs, placement, at, after }: Choices): number =>
  [...programs, ...placement, ...at].reduce((total, { length }) => total * length, after.length);

/** It never ends, and may repeat a scenario. */
export function* drawScenarios(bounds: Bounds, workload: Workload, seed: number): Generator<ScenarioFile> {
  const fraction = fractions(seed);
  const pick = <T>(options: readonly T[]): T => options[Math.floor(fraction() * options.length)];
  const levels = choicesWithin(bounds, workload);
  const ends = levels.map((_, last) => sum(levels.slice(0, last + 1).map(combinations)));
  const total = Math.max(...ends);
  while (true) {
    const position = fraction() * total;
    const level = levels[ends.findIndex((end) => position < end)];
    const programs = level.programs.map(pick);
    const layout = { placement: level.placement.map(pick), at: level.at.map(pick), after: pick(level.after) };
    const keys = new Set(programs.flat().map(({ key }) => key));
    const sites = new Set([...layout.placement.flat(), ...layout.at]);
    const usesAll = keys.size === layout.placement.length && sites.size === level.sites;
    if (!usesAll || (bounds.local && !isLocal(layout, programs))) continue;
    const partitions = bounds.partitions ? pick(partitionings(layout)) : [];
    const { sessions } = workload.sessions ? pick(withSessions([layout], workload)) : { sessions: [] };
    yield scenarioOf({ programs, ids: pick(namings(programs, workload)) }, { ...layout, partitions, sessions });
  }
}
