import type { NameKind } from '../model/compile-scenario.js';
import { formatOptions, formatScenario } from '../model/shorthand.js';
import { formatCounterexamples, formatVariant } from '../report/check.js';
import { type CounterexampleReport, counterexampleJson } from '../report/counterexample.js';
import { count, formatWarnings } from '../report/text.js';
import { hasNoWaits } from './layouts.js';
import type { Environment, Plan, Shard } from './plan.js';
import type { Question, Swept } from './question.js';
import type { Bounds } from './scenarios.js';
import type { SweepResult } from './sweep.js';

/** One operation on one site. */
const SMALLEST_SIZE = 2;

export function formatBounds({ bounds, workload, environment, shard }: Plan): string {
  const parts = [
    `up to ${count(bounds.transactions, 'transaction')} on ${count(bounds.keys, 'key')} and ${count(bounds.processes, 'site')}`,
    `${count(bounds.operations, 'operation')} each`,
    workload.fullReplication ? 'every key at every site' : `${count(bounds.replicas, 'replica')} of a key`,
    bounds.partitions && 'keys grouped into partitions in every way',
    bounds.local && "only keys of a transaction's own site",
    workload.spread && 'no two keys or coordinators at one site',
    hasNoWaits(workload) && 'none waiting for another',
    workload.absentKeys && 'keys absent at first',
    workload.sessions && (workload.stickySessions ? 'sessions at one site each' : 'sessions'),
    ...formatOptions(environment),
    shard.count > 1 && `shard ${shard.index} of ${shard.count} only`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** Every scenario up to this size held. */
export function sizeHeld(plan: Plan, { scenarios, failing, firstUndecided }: SweepResult): number {
  return plan.sizeCovered(firstUndecided?.position ?? scenarios - (failing ? 1 : 0));
}

function formatExtent(plan: Plan, { finished, scenarios }: SweepResult): string {
  const { sample, population, estimate } = plan;
  // The estimate is rough, and may fall short of those already checked.
  if (!sample) return finished || estimate <= scenarios ? '' : `, of about ${count(estimate, 'scenario')} in all`;
  const [all, which] = population === undefined ? ['scenarios', 'first'] : [count(population, 'scenario'), 'smallest'];
  const drawn = `drawn with seed ${sample.seed} from the ${all} of ${formatBounds(plan)}`;
  return finished ? `, ${drawn}` : `, the ${which} of ${estimate.toLocaleString('en')} ${drawn}`;
}

function formatNoViolation(plan: Plan, result: SweepResult): string[] {
  const { verdict, scenarios, states, undecided, firstUndecided } = result;
  const effort = `${count(scenarios, 'scenario')}, ${count(states, 'state')}`;
  const covered = result.covered
    ? [`${count(result.covered, 'scenario')} with waits needed no search: the same without waits covers them.`]
    : [];
  if (verdict === 'holds') {
    const { interchangeable = [] } = plan.workload;
    const names = interchangeable.length > 0 ? 'up to renaming' : 'under every naming';
    const renamed =
      interchangeable.length > 0 ? [`Renamed, as the protocol declares: ${interchangeable.join(', ')}.`] : [];
    return [
      ...formatWarnings(result.warnings),
      ...renamed,
      ...covered,
      `Holds in every scenario, ${names}, of ${formatBounds(plan)}: ${effort}.`,
    ];
  }
  const held = sizeHeld(plan, result);
  return [
    `Inconclusive: nothing failed in ${effort}${formatExtent(plan, result)}.`,
    ...(firstUndecided
      ? [
          `${count(undecided, 'scenario')} hit a limit. The first, at ${firstUndecided.limit}: ${formatScenario(firstUndecided.scenario)}`,
        ]
      : []),
    ...(held >= SMALLEST_SIZE
      ? [
          `Within the bounds, it holds in every scenario up to size ${held} (operations + sites + 2 for each extra replica).`,
        ]
      : []),
  ];
}

export function formatQuestion({ protocol, variant, properties, plan }: Question): string[] {
  const ids = properties.map(({ id }) => id);
  const what = plan.sample ? `a sample of ${count(plan.estimate, 'scenario')} ` : '';
  return [formatVariant(protocol, variant), `Sweeping ${what}for ${ids.join(', ')}: ${formatBounds(plan)}`, ''];
}

export function formatSweep(plan: Plan, swept: Swept): string[] {
  const { resumedAt, canResume, scenarios, failing, check } = swept;
  const resumed = resumedAt > 0 ? [`Resumed after ${count(resumedAt, 'scenario')}.`] : [];
  if (!check)
    return [
      ...resumed,
      ...formatNoViolation(plan, swept),
      ...(canResume ? ['The same command goes on from here.'] : []),
    ];
  return [
    ...resumed,
    `Scenario ${scenarios.toLocaleString('en')} is the first to fail. As a file for "isolab check --scenario":`,
    JSON.stringify(failing),
    ...formatCounterexamples(check, { brief: true }),
  ];
}

export interface SweepReport extends Omit<SweepResult, 'failing' | 'commits'>, Environment {
  readonly protocol: string;
  readonly variant: string;
  readonly properties: readonly string[];
  readonly bounds: Bounds;
  readonly sessions?: boolean;
  /** Set if no transaction waits for another in any scenario. */
  readonly concurrent?: boolean;
  /** Set if no two keys, and no two coordinators, share a site in any scenario. */
  readonly spread?: boolean;
  readonly shard?: Shard;
  /** `scenarios` were tried, of `size` drawn from the bound's `population`, which is absent if too large to count. */
  readonly sample?: { readonly size: number; readonly seed: number; readonly population?: number };
  readonly interchangeable: readonly NameKind[];
  /** How many scenarios an earlier run had done. */
  readonly resumedAt: number;
  /** Unless it holds: the size up to which every scenario does. */
  readonly sizeHeld?: number;
  readonly counterexample?: CounterexampleReport & { readonly property: string };
}

export function sweepJson({ protocol, variant, properties, plan, shard }: Question, swept: Swept): SweepReport {
  const { failing: _, canResume: __, commits: ___, check, ...counts } = swept;
  const [counterexample] = Object.entries(check?.properties ?? {}).flatMap(([property, { counterexample }]) =>
    counterexample ? { property, ...counterexampleJson(counterexample) } : [],
  );
  return {
    protocol: protocol.name,
    variant,
    properties: properties.map(({ id }) => id),
    bounds: plan.bounds,
    ...plan.environment,
    ...(plan.workload.sessions && { sessions: true }),
    ...(plan.workload.spread && { spread: true }),
    ...(hasNoWaits(plan.workload) && { concurrent: true }),
    shard,
    sample: plan.sample && { size: plan.estimate, seed: plan.sample.seed, population: plan.population },
    interchangeable: plan.workload.interchangeable ?? [],
    ...counts,
    sizeHeld: swept.verdict === 'holds' ? undefined : sizeHeld(plan, swept),
    counterexample,
  };
}
