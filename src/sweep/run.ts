// Runs a sweep on all cores, with progress, and able to stop and resume.
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { type Progress, progressTo } from '../options/control.js';
import { count, formatDuration } from '../report/text.js';
import { type Assignment, batchChecker } from './batch.js';
import { Checkpoint } from './checkpoint.js';
import type { SweepOptions } from './options.js';
import type { Plan } from './plan.js';
import { withPool } from './pool.js';
import { type BatchChecker, type SweepResult, sweep, type Tally } from './sweep.js';

export interface SweepRun extends SweepResult {
  /** How many scenarios an earlier run had done. */
  readonly resumedAt: number;
  readonly canResume: boolean;
}

const SAVE_INTERVAL_MS = 2000;

/** Calls `work` with a promise that the signal or the timeout fulfils. */
async function withStop<T>(
  { timeout, timeoutSeconds = timeout, signal }: SweepOptions,
  work: (stop: Promise<unknown>) => Promise<T>,
): Promise<T> {
  let halt = (): void => undefined;
  const stop = new Promise<void>((resolve) => {
    halt = resolve;
  });
  const timer = timeoutSeconds && setTimeout(halt, Math.min(timeoutSeconds * 1000, 2 ** 31 - 1));
  signal?.addEventListener('abort', halt);
  if (signal?.aborted) halt();
  try {
    return await work(stop);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', halt);
  }
}

async function withCheckers<T>(
  assignment: Assignment,
  { workers = availableParallelism(), timeout, timeoutSeconds = timeout }: SweepOptions,
  use: (checkers: BatchChecker[]) => Promise<T>,
): Promise<T> {
  if (typeof assignment.protocol === 'string') return withPool(workers, assignment, use);
  const check = await batchChecker(assignment, timeoutSeconds && performance.now() + timeoutSeconds * 1000);
  // The pause after each batch lets the timer and the signal be heard.
  return use([(scenarios) => setImmediate(check(scenarios))]);
}

function progressOf({ estimate }: Plan, done: number, secondsEach: number): Progress {
  // Later scenarios are larger, so the pace so far flatters.
  const left = formatDuration(secondsEach * Math.max(0, estimate - done));
  const message = `${count(done, 'scenario')} of about ${estimate.toLocaleString('en')}; ${left} or more left`;
  return { message, done, total: estimate };
}

export async function runSweep(plan: Plan, assignment: Assignment, options: SweepOptions): Promise<SweepRun> {
  const warn = (cause: string): void => options.onWarning?.(`this sweep cannot be resumed: ${cause}`);
  const found = await Checkpoint.of(
    assignment.protocol,
    [assignment, plan.bounds, plan.workload, plan.environment, plan.shard, plan.sample],
    warn,
  );
  const [checkpoint, obstacle] = 'obstacle' in found ? [undefined, found.obstacle] : [found];
  const resumeFrom = options.restart ? undefined : checkpoint?.load();
  const resumedAt = resumeFrom?.scenarios ?? 0;
  const tell = progressTo({ onProgress: options.onProgress });
  const started = performance.now();
  let lastSaved = started;
  const onProgress = (tally: Tally): void => {
    const now = performance.now();
    tell(() => progressOf(plan, tally.scenarios, (now - started) / 1000 / Math.max(1, tally.scenarios - resumedAt)));
    if (now - lastSaved < SAVE_INTERVAL_MS) return;
    lastSaved = now;
    checkpoint?.save(tally);
  };
  const result = await withStop(options, (stop) =>
    withCheckers(assignment, options, (checkers) => sweep(plan, checkers, { resumeFrom, stop, onProgress })),
  );
  const isOver = result.finished || result.failing !== undefined;
  if (isOver) checkpoint?.remove();
  else if (obstacle) warn(obstacle);
  return { ...result, resumedAt, canResume: !isOver && Boolean(checkpoint?.save(result)) };
}
