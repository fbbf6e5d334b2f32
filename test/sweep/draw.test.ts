import { expect, test } from 'vitest';
import { compileScenario } from '../../src/model/compile-scenario.js';
import { formatScenario } from '../../src/model/shorthand.js';
import { drawScenarios } from '../../src/sweep/draw.js';
import { Plan } from '../../src/sweep/plan.js';
import { formatSweep } from '../../src/sweep/report.js';
import { sweep } from '../../src/sweep/sweep.js';

const HUGE = { transactions: 4, keys: 4, processes: 4, operations: 4, replicas: 4, partitions: true };
const workload = { blindWrites: true };
const linesOf = (files) => Array.from(files, formatScenario);
const sampleOf = (seed, shard, environment) => new Plan(HUGE, workload, environment, shard, { size: 50, seed });

test.for([
  [{ transactions: 1, keys: 2, partitions: true }, {}],
  [{ transactions: 1, keys: 2, local: true }, {}],
  [{ transactions: 1, keys: 1 }, { fullReplication: true }],
  [{ transactions: 1, keys: 2, replicas: 1 }, { spread: true }],
])('on a bound small enough to list, the draws are the listed scenarios: %j %j', ([more, declared]) => {
  const bounds = { processes: 2, operations: 2, replicas: 2, ...more };
  const narrow = { blindWrites: false, equalReplicas: true, ...declared };
  const files = drawScenarios(bounds, narrow, 1);
  const drawn = linesOf(Array.from({ length: 6000 }, () => files.next().value));
  expect(new Set(drawn)).toEqual(new Set(linesOf(new Plan(bounds, narrow).scenarios())));
});

test('a bound past the limit can be sampled, with waits, sessions and partitions', () => {
  const plan = new Plan(HUGE, { ...workload, sessions: true }, { crashes: 1 }, undefined, { size: 200, seed: 1 });
  const files = [...plan.scenarios()];
  expect(new Set(linesOf(files)).size).toBe(200);
  for (const file of files) expect(compileScenario(file, workload).crashes).toBe(1);
  for (const sign of ['>', '#s', 'partition P']) expect(linesOf(files).join()).toContain(sign);
});

test('the seed fixes the sample, its shards divide it, and it can start in the middle', () => {
  const whole = linesOf(sampleOf(1).scenarios());
  expect(linesOf(sampleOf(2).scenarios())).not.toEqual(whole);
  const shards = [1, 2, 3].map((index) => sampleOf(1, { index, count: 3 }));
  expect(shards.flatMap((shard) => linesOf(shard.scenarios())).sort()).toEqual(whole.toSorted());
  expect(shards.map(({ estimate }) => estimate)).toEqual([17, 17, 16]);
  expect(linesOf(shards[1].scenarios(5))).toEqual(linesOf(shards[1].scenarios()).slice(5));
});

test('its answer claims no count and no size', () => {
  const swept = { verdict: 'inconclusive', scenarios: 7, states: 9, undecided: 0, finished: false, resumedAt: 0 };
  expect(formatSweep(sampleOf(1), swept)).toEqual([
    expect.stringMatching(/7 scenarios, 9 states, the first of 50 drawn with seed 1 from the scenarios of up to 4/),
  ]);
});

test('a sample goes out in small batches, so that every thread gets some and an interruption loses few', async () => {
  const sizes = [];
  const checker = async (scenarios) => {
    sizes.push(scenarios.length);
    return scenarios.map(() => ({ verdict: 'holds', states: 1 }));
  };
  expect(await sweep(sampleOf(1), [checker])).toMatchObject({ scenarios: 50, verdict: 'inconclusive' });
  expect(Math.max(...sizes)).toBe(8);
});

test('an unfinished sweep does not quote an estimate that it has passed', () => {
  const plan = new Plan({ transactions: 1, keys: 1, processes: 2, operations: 2, replicas: 2 }, workload);
  const answerAfter = (scenarios) =>
    formatSweep(plan, {
      verdict: 'inconclusive',
      scenarios,
      states: 9,
      undecided: 0,
      finished: false,
      resumedAt: 0,
    })[0];
  expect(answerAfter(1)).toContain('of about');
  expect(answerAfter(plan.estimate + 1)).not.toContain('of about');
});

test('a local sample is not counted if its bound is past the limit without that choice', () => {
  const bounds = { transactions: 4, keys: 3, processes: 3, operations: 2, replicas: 2, local: true };
  const declared = { ...workload, interchangeable: ['transactions', 'keys', 'sites'] };
  expect(new Plan(bounds, declared).estimate).toBeLessThan(1e10);
  expect(new Plan(bounds, declared, {}, undefined, { size: 5, seed: 1 }).population).toBeUndefined();
});
