// Checks a plan's scenarios in parallel and counts them in order, so the result does not depend on timing.
import { NO_COMMIT, type Verdict } from '../explore/result.js';
import type { ScenarioFile } from '../model/scenario.js';
import type { Plan } from './plan.js';

export interface Checked {
  readonly verdict: Verdict;
  readonly states: number;
  readonly limit?: string;
  /** Whether an update commits in some run. */
  readonly commits?: boolean;
  /** Set if it is not the scenario itself that fails, but one that it should have stood for. */
  readonly failingTwin?: ScenarioFile;
  /** Set if the verdict extends to the same scenario with any waits. */
  readonly covers?: boolean;
  /** Set if it needed no search, as another covers it. */
  readonly isCovered?: boolean;
}

/** Checks scenarios in order, and may stop after one that is violated. */
export type BatchChecker = (scenarios: readonly ScenarioFile[]) => Promise<readonly Checked[]>;

/** The results of the first `scenarios` scenarios: all that is needed to resume. */
export interface Tally {
  readonly scenarios: number;
  readonly states: number;
  /** How many of them needed no search, as the same scenario without waits covers them. */
  readonly covered?: number;
  /** Whether an update commits in any of them. */
  readonly commits?: boolean;
  /** How many of them hit a limit. */
  readonly undecided: number;
  readonly firstUndecided?: { readonly scenario: ScenarioFile; readonly limit?: string; readonly position: number };
}

export interface SweepResult extends Tally {
  readonly verdict: Verdict;
  /** The first scenario that breaks a property. */
  readonly failing?: ScenarioFile;
  /** Whether every scenario was tried, of the bound or of its shard or sample. */
  readonly finished: boolean;
  readonly warnings?: readonly string[];
}

interface Control {
  readonly resumeFrom?: Tally;
  /** Ends the sweep at once, with what has been counted. */
  readonly stop?: Promise<unknown>;
  onProgress?(tally: Tally): void;
}

/** A batch has at least `least` scenarios, and `most` only if it would otherwise part some from their cover. */
const BATCH = { least: 8, most: 2000 };

function* batchesOf(plan: Plan, skip: number): Generator<ScenarioFile[]> {
  let batch: ScenarioFile[] = [];
  // A sample seldom has a scenario's cover, so there is nothing to keep together.
  const most = plan.sample ? BATCH.least : BATCH.most;
  for (const scenario of plan.scenarios(skip)) {
    const isFree = Object.values(scenario.transactions).every(({ after, session }) => !after && !session);
    if (batch.length >= (isFree ? BATCH.least : most)) {
      yield batch;
      batch = [];
    }
    batch.push(scenario);
  }
  if (batch.length > 0) yield batch;
}

function added(tally: Tally, scenario: ScenarioFile, { verdict, states, limit, commits, isCovered }: Checked): Tally {
  const counted = {
    ...tally,
    scenarios: tally.scenarios + 1,
    states: tally.states + states,
    covered: (tally.covered ?? 0) + (isCovered ? 1 : 0),
    commits: tally.commits || commits,
  };
  if (verdict !== 'inconclusive') return counted;
  return {
    ...counted,
    undecided: tally.undecided + 1,
    firstUndecided: tally.firstUndecided ?? { scenario, limit, position: tally.scenarios },
  };
}

export async function sweep(
  plan: Plan,
  checkers: readonly BatchChecker[],
  { resumeFrom, stop, onProgress }: Control = {},
): Promise<SweepResult> {
  let tally: Tally = resumeFrom ?? { scenarios: 0, states: 0, undecided: 0 };
  let failing: ScenarioFile | undefined;
  let wantsMore = true;
  const source = batchesOf(plan, tally.scenarios);
  /** Batches handed out and not yet counted, oldest first. */
  const outstanding: { scenarios: ScenarioFile[]; results?: readonly Checked[] }[] = [];

  const countFinished = (): void => {
    for (let batch = outstanding[0]; batch?.results && !failing; batch = outstanding[0]) {
      outstanding.shift();
      for (const [index, result] of batch.results.entries()) {
        if (failing) break;
        tally = added(tally, batch.scenarios[index], result);
        if (result.verdict === 'violated') failing = result.failingTwin ?? batch.scenarios[index];
      }
    }
    // A tally that counts a failing scenario must never be resumed from.
    if (!failing) onProgress?.(tally);
  };
  const work = async (check: BatchChecker): Promise<void> => {
    while (wantsMore) {
      const scenarios: ScenarioFile[] | undefined = source.next().value;
      if (!scenarios) return;
      const batch: (typeof outstanding)[number] = { scenarios };
      outstanding.push(batch);
      batch.results = await check(scenarios);
      if (batch.results.some(({ verdict }) => verdict === 'violated')) wantsMore = false;
      countFinished();
    }
  };

  const ranOut = await Promise.race([
    Promise.all(checkers.map(work)).then(() => true),
    ...(stop ? [stop.then(() => false)] : []),
  ]);
  wantsMore = false;
  const finished = ranOut && !failing;
  return {
    ...tally,
    failing,
    finished,
    ...(finished && !tally.commits && { warnings: [NO_COMMIT] }),
    verdict: failing ? 'violated' : finished && tally.undecided === 0 && !plan.sample ? 'holds' : 'inconclusive',
  };
}
