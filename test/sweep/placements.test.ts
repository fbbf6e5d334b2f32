import { expect, test } from 'vitest';
import { compileScenario } from '../../src/model/compile-scenario.js';
import { scenario } from '../../src/model/shorthand.js';
import { planSweep } from '../../src/sweep/command.js';
import { Plan } from '../../src/sweep/plan.js';
import { twinOf } from '../../src/sweep/renaming.js';
import { formatBounds } from '../../src/sweep/report.js';
import { once, toy } from '../model/toy.js';

const workload = { blindWrites: true, interchangeable: ['transactions', 'keys', 'sites'] };
const SMALL = { transactions: 2, keys: 2, processes: 2, operations: 2, replicas: 2 };
const planOf = (more, shard) => new Plan({ ...SMALL, ...more }, workload, {}, shard);
const filesOf = (more, shard) => [...planOf(more, shard).scenarios()];
const sorted = (files) => files.map((file) => JSON.stringify(file)).sort();
const plain = filesOf({});

test('local access keeps exactly the scenarios in which each site stores the keys of its transactions', () => {
  const isLocal = ({ placement, transactions }) =>
    Object.values(transactions).every(({ at, ops }) => ops.match(/[xy]/g).every((key) => placement[key].includes(at)));
  expect(filesOf({ local: true })).toEqual(plain.filter(isLocal));
  expect(plain.every(isLocal)).toBe(false);
});

test('partitions add each scenario whose two keys have the same replicas again, with the keys grouped', () => {
  const grouped = plain
    .filter(({ placement: { x, y } }) => y && String(x.toSorted()) === String(y.toSorted()))
    .map(({ placement, transactions }) => ({ placement, partitions: { P: ['x', 'y'] }, transactions }));
  expect(grouped.length).toBeGreaterThan(100);
  expect(sorted(filesOf({ partitions: true }))).toEqual(sorted([...plain, ...grouped]));
});

test('three keys at one site are grouped in five ways, and four in fifteen', () => {
  const files = filesOf({ transactions: 1, keys: 4, processes: 1, operations: 4, partitions: true });
  const ways = (ops) => files.filter(({ transactions }) => transactions[1]?.ops === ops);
  expect([ways('w(x) w(y) w(z)').length, ways('w(x) w(y) w(z) w(u)').length]).toEqual([5, 15]);
  for (const file of ways('w(x) w(y) w(z) w(u)')) expect(compileScenario(file, workload).keys).toHaveLength(4);
});

test.for([{ local: true }, { partitions: true }, { local: true, partitions: true }])(
  'with %j, shards divide the scenarios and the estimate is close',
  (more) => {
    const all = filesOf(more);
    expect(sorted([1, 2, 3].flatMap((index) => filesOf(more, { index, count: 3 })))).toEqual(sorted(all));
    expect(Math.abs(Math.log2(planOf(more).estimate / all.length))).toBeLessThan(1);
  },
);

test('the bounds name both choices', () => {
  expect(formatBounds(planOf({ local: true, partitions: true }))).toMatch(/into partitions.*own site/);
  expect(formatBounds(planOf({}))).not.toMatch(/partitions|own site/);
});

test('a twin keeps the same keys together under their new names', () => {
  const file = scenario('', 'x:p1 y:p1 z:p2', '1@p1 w(x) w(y) w(z)', { partitions: { P: ['x', 'y'] } });
  expect(twinOf(compileScenario(file, workload), ['keys'], 0).file.partitions).toEqual({ P: ['z', 'y'] });
});

test('a spread protocol gets every layout when its keys are grouped', async () => {
  const { protocol } = toy({ client: once({}) }, undefined, {
    workload: { ...workload, singleReplica: true, spread: true },
  });
  const { plan } = await planSweep(protocol, { transactions: 1, keys: 2, criteria: ['agreement'], partitions: true });
  expect(Array.from(plan.scenarios(), ({ partitions }) => partitions)).toContainEqual({ P: ['x', 'y'] });
});
