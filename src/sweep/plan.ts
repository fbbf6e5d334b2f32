// The scenarios of one sweep, or of one shard or sample of it, in order.

import { InputError } from '../errors.js';
import type { Workload } from '../model/compile-scenario.js';
import type { ScenarioFile } from '../model/scenario.js';
import { drawScenarios } from './draw.js';
import { familiesIn, type Layout } from './layouts.js';
import { drawPositions, type Sample } from './sample.js';
import { type Block, type Bounds, blocksWithin, estimateCount, scenarioOf } from './scenarios.js';

/** Shard `index` of `count`, from 1, takes every `count`th family: a scenario without waits, and the same with any. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export type Environment = Pick<ScenarioFile, 'network' | 'timeouts' | 'crashes' | 'faults' | 'params'>;

const MAX_SCENARIOS = 1e10;

const sitesOf = ({ placement, transactions }: ScenarioFile): Set<string> =>
  new Set([...Object.values(placement).flat(), ...Object.values(transactions).map(({ at }) => at)]);

type Layouts = Block['layouts'];
/** Many blocks have the same list of layouts. */
const knownFamilies = new WeakMap<Layouts, Layouts[]>();

function familiesOf({ layouts }: Block): Layouts[] {
  const families = knownFamilies.get(layouts) ?? familiesIn(layouts);
  knownFamilies.set(layouts, families);
  return families;
}

export class Plan {
  /** Roughly how many scenarios there are. */
  readonly estimate: number;
  /** How many scenarios the whole bound has. Only a sample has them counted, and only within the limit. */
  readonly population?: number;
  private readonly layouts = new Map<string, Layout[]>();
  private readonly positions?: readonly number[];
  /** How many scenarios come before the first of each size, as far as they have been listed. */
  private readonly starts = new Map<number, number>();

  constructor(
    readonly bounds: Bounds,
    readonly workload: Workload,
    readonly environment: Environment = {},
    readonly shard: Shard = { index: 1, count: 1 },
    readonly sample?: Sample,
  ) {
    const total = estimateCount(bounds, workload);
    if (total > MAX_SCENARIOS && !sample) {
      const [about, limit] = [total, MAX_SCENARIOS].map((count) => count.toExponential(0));
      throw new InputError(
        `these bounds hold about ${about} scenarios, and the limit is ${limit}: lower one of them, or take a sample`,
      );
    }
    // Counting the local scenarios means looking at the others too.
    if (sample && estimateCount({ ...bounds, local: false }, workload) <= MAX_SCENARIOS) {
      this.population = 0;
      for (const block of blocksWithin(bounds, workload, this.layouts)) this.population += block.layouts.length;
      this.positions = drawPositions(sample, this.population).filter((_, n) => n % shard.count === shard.index - 1);
    }
    this.estimate = this.positions?.length ?? Math.ceil((sample ? sample.size - shard.index + 1 : total) / shard.count);
  }

  /** The size up to which the first `done` scenarios leave none out. */
  sizeCovered(done: number): number {
    return Math.max(0, ...Array.from(this.starts, ([size, start]) => (start <= done ? size - 1 : 0)));
  }

  /** All but the first `skip`. */
  *scenarios(skip = 0): Generator<ScenarioFile> {
    const { crashes, ...environment } = this.environment;
    for (const file of this.sample && !this.positions ? this.drawn(this.sample, skip) : this.listed(skip))
      yield { ...file, ...environment, ...(crashes && { crashes: Math.min(crashes, sitesOf(file).size) }) };
  }

  private *drawn({ size, seed }: Sample, skip: number): Generator<ScenarioFile> {
    const { index, count } = this.shard;
    const files = drawScenarios(this.bounds, this.workload, seed);
    for (let position = 0; position < size; position++) {
      const file: ScenarioFile = files.next().value;
      if (position % count === index - 1 && position >= skip * count) yield file;
    }
  }

  private *listed(skip: number): Generator<ScenarioFile> {
    let [before, families, taken] = [0, 0, 0];
    for (const block of blocksWithin(this.bounds, this.workload, this.layouts)) {
      if (!this.sample && !this.starts.has(block.size)) this.starts.set(block.size, taken);
      const layouts = this.sample ? this.drawnFrom(block, before, taken) : this.shareOf(block, families);
      for (const layout of layouts.slice(Math.max(0, skip - taken))) yield scenarioOf(block, layout);
      before += block.layouts.length;
      if (!this.sample && this.shard.count > 1) families += familiesOf(block).length;
      taken += layouts.length;
    }
  }

  /** A family stays in one shard, where its first scenario can cover the others. */
  private shareOf(block: Block, familiesBefore: number): Layouts {
    const { index, count } = this.shard;
    if (count === 1) return block.layouts;
    return familiesOf(block)
      .filter((_, place) => (familiesBefore + place) % count === index - 1)
      .flat();
  }

  private drawnFrom({ layouts }: Block, before: number, taken: number): Layouts {
    const { positions = [] } = this;
    let end = taken;
    while (positions[end] < before + layouts.length) end++;
    return positions.slice(taken, end).map((position) => layouts[position - before]);
  }
}
