// Sections 3 and 4 of the ROWA report: Definitions 3 to 6, and Properties 1 to 3.
import { describe, expect, test } from 'vitest';
import { checkHistory } from '../../../src/criteria/check.js';
import {
  firstCondition,
  historyOf,
  isGsi,
  isSi,
  latestAsPrinted,
  readsOf,
  scheduleOf,
  secondCondition,
  snapshotTimes,
  textOf,
} from './schedules.js';
import { schedulesByWorkload } from './small.js';

const BOUNDS = process.env.ISOLAB_THOROUGH
  ? [{ transactions: 3, keys: ['x', 'y'] }]
  : [
      { transactions: 2, keys: ['x', 'y'] },
      { transactions: 3, keys: ['x'] },
    ];

const atBegin = (schedule) => secondCondition(schedule, ({ begin }) => begin);
const atSnapshot = (schedule) => secondCondition(schedule, (txn) => snapshotTimes(schedule, txn)[0]);
const definition4 = (schedule) => `${firstCondition(schedule)};${atBegin(schedule)}`;
const definition6 = (schedule) => `${firstCondition(schedule)};${atSnapshot(schedule)}`;

/** Two schedules of one workload that `classOf` takes for equivalent, although their reads differ. */
function equivalentWithOtherReads(workloads, classOf) {
  for (const schedules of workloads) {
    const firsts = new Map();
    for (const schedule of schedules) {
      const name = String(classOf(schedule));
      const first = firsts.get(name) ?? schedule;
      if (readsOf(first) !== readsOf(schedule)) return [textOf(first), textOf(schedule)];
      firsts.set(name, first);
    }
  }
}

/** The proof of Property 2: a transaction's operations move back to its snapshot. */
const retimed = (schedule) => schedule.map((txn) => ({ ...txn, begin: snapshotTimes(schedule, txn)[0] }));

describe.for(BOUNDS)('every schedule of $transactions transactions on $keys', ({ transactions, keys }) => {
  const all = [...schedulesByWorkload(transactions, keys)];
  const gsi = all.map((schedules) => schedules.filter(isGsi));
  const si = all.map((schedules) => schedules.filter((schedule) => isSi(schedule)));
  const breaking = (workloads, holds) =>
    workloads
      .flat()
      .filter((schedule) => !holds(schedule))
      .slice(0, 3)
      .map(textOf);

  test('Definition 5 is the criterion si, and Definition 3 is strong-si', () => {
    const agrees = (schedule) => {
      const { verdicts } = checkHistory(historyOf(schedule), ['si', 'strong-si']);
      return verdicts.si === isGsi(schedule) && verdicts['strong-si'] === isSi(schedule);
    };
    expect(breaking(all, agrees)).toEqual([]);
    expect(si.flat().length).toBeGreaterThan(0);
    expect(gsi.flat().length).toBeGreaterThan(si.flat().length);
    expect(all.flat().length).toBeGreaterThan(gsi.flat().length);
  });

  test('Property 1: SI-equivalent schedules have the same reads', () => {
    expect(equivalentWithOtherReads(si, definition4)).toBeUndefined();
  });

  test('Property 2: a GSI-schedule can be retimed to an SI-schedule that is GSI-equivalent to it', () => {
    const isEquivalentSi = (schedule, moved) => isSi(moved) && definition6(moved) === definition6(schedule);
    expect(breaking(gsi, (schedule) => isEquivalentSi(schedule, retimed(schedule)))).toEqual([]);
  });

  test('Property 3: GSI-equivalent schedules have the same reads', () => {
    expect(equivalentWithOtherReads(gsi, definition6)).toBeUndefined();
  });

  test('Definition 6 gives the same answer for the earliest s_i as for the latest', () => {
    const last = (schedule) => secondCondition(schedule, (txn) => Math.max(...snapshotTimes(schedule, txn)));
    const first = (schedule) => secondCondition(schedule, (txn) => Math.min(...snapshotTimes(schedule, txn)));
    expect(breaking(gsi, (schedule) => String(first(schedule)) === String(last(schedule)))).toEqual([]);
  });
});

describe('what the properties need', () => {
  const all = [...schedulesByWorkload(3, ['x'])];
  const gsi = all.map((schedules) => schedules.filter(isGsi));
  const si = all.map((schedules) => schedules.filter((schedule) => isSi(schedule)));

  test.for([
    ['Property 1 fails without the first condition of Definition 4', si, atBegin],
    ['Property 1 fails without the second', si, firstCondition],
    ['Property 1 fails of GSI-schedules', gsi, definition4],
    ['Property 3 fails without the first condition of Definition 6', gsi, atSnapshot],
    ['Property 3 fails without the second', gsi, firstCondition],
  ])('%s', ([, workloads, classOf]) => expect(equivalentWithOtherReads(workloads, classOf)).toHaveLength(2));

  test('Property 1 fails under Definition 2 as printed', () => {
    const pair = ['x0', 'x1'].map((version) => scheduleOf(`r2(y0) w1(x1) c1 r2(${version}) c2`));
    expect(pair.map((schedule) => isSi(schedule, latestAsPrinted))).toEqual([true, true]);
    expect(equivalentWithOtherReads([pair], definition4)).toHaveLength(2);
    expect(pair.map((schedule) => isSi(schedule))).toEqual([true, false]);
  });

  test('Property 2 fails of a lost update, which no timing makes SI', () => {
    const lost = scheduleOf('r1(x0) r2(x0) w1(x1) w2(x2) c1 c2');
    const isOfItsHistory = (schedule) =>
      readsOf(schedule) === readsOf(lost) && schedule.every(({ writes }) => writes.length > 0);
    const timings = [...schedulesByWorkload(2, ['x'])].flat().filter(isOfItsHistory);
    expect(timings.map((schedule) => isSi(schedule))).toEqual(Array(6).fill(false));
  });
});

describe("the report's examples", () => {
  const levels = (text) => ({ si: isSi(scheduleOf(text)), gsi: isGsi(scheduleOf(text)) });

  test('that of section 3 is SI', () => {
    expect(levels('r1(x0) w1(x1) c1 r2(z0) r3(y0) w3(x3) c3 r2(x1) w2(y2) c2')).toEqual({ si: true, gsi: true });
  });

  test('that of section 4 is only GSI, and is SI once the first read of T2 has moved', () => {
    const stale = 'r1(x0) w1(x1) c1 r2(x0) r2(z0) r3(y0) w3(x3) c3 w2(y2) c2';
    const moved = 'r1(x0) r2(x0) w1(x1) c1 r2(z0) r3(y0) w3(x3) c3 w2(y2) c2';
    expect(levels(stale)).toEqual({ si: false, gsi: true });
    expect(levels(moved)).toEqual({ si: true, gsi: true });
    expect(definition6(scheduleOf(moved))).toBe(definition6(scheduleOf(stale)));
  });
});
