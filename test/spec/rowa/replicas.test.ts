// Sections 5 to 7 of the ROWA report: Properties 4 and 5, Theorems 1 and 2, and which assumptions are necessary.
import { describe, expect, test } from 'vitest';
import { INITIAL } from '../../../src/history/history.js';
import { assumption3, assumption4, assumption5, executionOf, hasSiReplicas, oneCopy } from './replicas.js';
import { isGsi, isImpacted, isSi, meet, readSet, readsSnapshot, textOf } from './schedules.js';
import { executions } from './small.js';

const BOUNDS = [
  { updates: 2, queries: 0, keys: ['x', 'y'] },
  { updates: 2, queries: 1, keys: ['x'] },
  ...(process.env.ISOLAB_THOROUGH
    ? [
        { updates: 2, queries: 1, keys: ['x', 'y'] },
        { updates: 3, queries: 0, keys: ['x'] },
      ]
    : []),
];

/** The commit of the last transaction that `txn` reads from, and that of the next writer of a key that it reads. */
function intervalOf(schedule, txn) {
  const commitOf = (writer) => (writer === INITIAL ? -1 : schedule.find(({ id }) => id === writer).commit);
  const from = Math.max(-1, ...Object.values(txn.reads).map(commitOf));
  const later = schedule.filter(({ commit, writes }) => commit > from && meet(writes, readSet(txn)));
  return { from, to: Math.min(...later.map(({ commit }) => commit)) };
}

/** The interval ends at the begin, if no such writer has committed by then. */
function readsOneSnapshot(schedule, txn) {
  const { from, to } = intervalOf(schedule, txn);
  const end = Math.min(to, txn.begin);
  const times = [from, ...schedule.map(({ commit }) => commit).filter((time) => from < time && time < end)];
  return from < end && times.every((time) => readsSnapshot(schedule, txn, time));
}

function factsOf(execution) {
  const schedule = oneCopy(execution);
  return {
    assumption3: assumption3(execution),
    assumption4: assumption4(execution),
    assumption5: assumption5(execution),
    noImpact: schedule.every((txn) => !isImpacted(schedule, txn, txn.begin)),
    oneSnapshot: schedule.every((txn) => readsOneSnapshot(schedule, txn)),
    si: isSi(schedule),
    gsi: isGsi(schedule),
  };
}

const STATEMENTS = {
  'Property 4': { given: ['assumption3'], concludes: 'noImpact' },
  'Theorem 1': { given: ['assumption3', 'assumption4'], concludes: 'si' },
  'Property 5': { given: ['assumption5'], concludes: 'oneSnapshot' },
  'Theorem 2': { given: ['assumption5'], concludes: 'gsi' },
  'Assumption 4 is necessary for SI, under Assumption 3': { given: ['assumption3', 'si'], concludes: 'assumption4' },
};

test.for(BOUNDS)(
  'each statement holds of $updates updates and $queries queries on $keys',
  ({ updates, queries, keys }) => {
    const examples = new Map();
    for (const execution of executions(updates, queries, keys)) {
      const facts = factsOf(execution);
      examples.set(String(Object.values(facts)), { facts, execution });
    }
    for (const [name, { given, concludes }] of Object.entries(STATEMENTS)) {
      const covered = [...examples.values()].filter(({ facts }) => given.every((fact) => facts[fact]));
      expect(covered, name).not.toEqual([]);
      expect(
        covered.filter(({ facts }) => !facts[concludes]),
        name,
      ).toEqual([]);
    }
  },
);

describe('single executions', () => {
  function judge(programs, order) {
    const execution = executionOf(programs, order);
    expect(hasSiReplicas(execution)).toBe(true);
    return { ...factsOf(execution), schedule: textOf(oneCopy(execution)) };
  }

  test('Property 4 and Theorem 1 fail without Assumption 3', () => {
    const facts = judge('1@p1 w(x); 2@p2 w(x)', 'b1 b2 c1@p1 c2@p2 c2@p1 c1@p2');
    expect(facts).toMatchObject({ assumption3: false, assumption4: true, noImpact: false, si: false });
  });

  test('Theorem 1 fails without Assumption 4', () => {
    const facts = judge('1@p1 w(x); a@p2 r(x)', 'b1 c1@p1 ba ca@p2 c1@p2');
    expect(facts).toMatchObject({ assumption5: true, assumption4: false, si: false, gsi: true });
  });

  test('Figure 1: Property 5 and Theorem 2 fail with Assumption 3 in place of Assumption 5', () => {
    const facts = judge(
      '1@p2 r(y) w(x); 2@p1 r(z) w(x); 3@p1 r(x) w(z); 4@p2 r(x) r(z) w(y)',
      'b1 c1@p2 c1@p1 b2 c2@p1 b3 c3@p1 c3@p2 b4 c4@p2 c2@p2 c4@p1',
    );
    expect(facts).toMatchObject({ assumption3: true, assumption5: false, oneSnapshot: false, gsi: false });
    expect(facts.schedule).toBe('r1(y0) w1(x1) c1 r2(z0) w2(x2) c2 r3(x2) w3(z3) c3 r4(x1) r4(z3) w4(y4) c4');
  });

  test('Property 5: the next writer of a key that was read may commit after the begin', () => {
    const schedule = oneCopy(executionOf('a@p1 r(x); 1@p1 w(x)', 'ba ca@p1 b1 c1@p1 c1@p2'));
    expect(intervalOf(schedule, schedule[0]).to).toBeGreaterThan(schedule[0].begin);
  });

  // The report does not name the delegate of T2.
  test.for([
    ['p1', 'b1 c1@p1 b2 c2@p1 c2@p2 c1@p2 b3 c3@p1 c3@p2'],
    ['p2', 'b1 c1@p1 b2 c2@p2 c2@p1 c1@p2 b3 c3@p1 c3@p2'],
  ])("Assumption 3 is not necessary for SI: section 6's example, with T2 at %s", ([site, order]) => {
    const facts = judge(`1@p1 w(x); 2@${site} w(x); 3@p1 w(x)`, order);
    expect(facts).toMatchObject({ assumption3: false, si: true, schedule: 'w1(x1) c1 w2(x2) c2 w3(x3) c3' });
  });

  test('Assumption 4 is not necessary for SI either', () => {
    const facts = judge(
      '1@p1 r(y) w(x); 2@p1 r(y) w(x); 3@p2 r(x) w(y)',
      'b1 c1@p1 b2 c2@p1 c2@p2 b3 c3@p2 c1@p2 c3@p1',
    );
    expect(facts).toMatchObject({ assumption3: false, assumption4: false, si: true });
    expect(facts.schedule).toBe('r1(y0) w1(x1) c1 r2(y0) w2(x2) c2 r3(x2) w3(y3) c3');
  });

  test('Assumption 5 is not necessary for GSI', () => {
    const facts = judge('1@p1 w(x); 2@p2 w(y)', 'b1 b2 c1@p1 c2@p2 c2@p1 c1@p2');
    expect(facts).toMatchObject({ assumption5: false, gsi: true });
  });
});
