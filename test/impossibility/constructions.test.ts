import { describe, expect, test } from 'vitest';
import disciplines from '../../spec/impossibility/disciplines/index.js';
import jessy from '../../spec/jessy/index.js';
import { criteria } from '../../src/criteria/index.js';
import { formatHistory } from '../../src/history/format.js';
import { construct, swapAt } from '../../src/impossibility/index.js';
import { verifyConstructions } from '../../src/impossibility/verify.js';
import { defaultVariant } from '../../src/model/protocol.js';
import { bundled } from '../../src/protocols.js';

const run = (name, protocol = jessy, variant = defaultVariant(protocol), options = {}) =>
  construct(name, { protocol, variant }, options);
const load = async (name) => (await bundled[name]()).default;
const shapeOf = ({ segments }) => segments.map(({ name, steps, sites }) => `${name} ${steps.length} ${sites}`);

describe('on Jessy', () => {
  test('scons-a', () => {
    const { ok, pivot, closing, verdicts } = run('scons-a');
    expect(ok).toBe(true);
    expect(shapeOf(closing)).toEqual(['Ua 3 p1', 'U1 7 p2', 'Va 4 p1,p2']);
    expect(formatHistory(pivot.before.history)).toBe('r1(y0) w1(y1) c1 ra(x0) ra(y1) ca');
    expect(formatHistory(closing.history)).toBe('ra(x0) r1(y0) w1(y1) c1 ra(y1) ca');
    expect(verdicts).toEqual({ nmsi: true, 'scons-a': false, 'scons-b': true, mon: true, si: false });
  });

  test('four-query', () => {
    const { ok, pivot, closing, verdicts, witness } = run('four-query');
    expect(ok).toBe(true);
    expect(shapeOf(closing)).toEqual(['ρ′ 17 p3,p4', 'ρ 17 p1,p2', 'U 7 p3', 'B 4 p2,p3', 'V 7 p1', 'D 4 p1,p4']);
    expect(verdicts).toMatchObject({ nmsi: true, mon: false });
    expect(witness.summary).toContain('Ta → Td → Tc → Tb → Ta');
    // The paper's h1, which needs real time for its cycle.
    expect(
      criteria
        .find(({ id }) => id === 'mon')
        .violation(pivot.after.history)
        .transactions.toSorted(),
    ).toEqual(['a', 'b']);
  });

  test.for([undefined, 5, 64])('flippable, with rounds %s: only the flip breaks scons-b', (rounds) => {
    const { ok, pivot, closing, verdicts } = run('flippable', jessy, 'repaired', { rounds });
    expect(ok).toBe(true);
    expect(criteria.find(({ id }) => id === 'scons-b').violation(pivot.before.history)).toBeUndefined();
    expect(formatHistory(closing.history)).toContain(
      'r1(x0) w1(x1) c1 ra(x1) r3(x1) w3(x3) c3 r2(y0) w2(y2) c2 ra(y2) ca',
    );
    expect(closing.history.filter(({ kind }) => kind === 'w')).toHaveLength(rounds ?? 4);
    expect(verdicts).toMatchObject({ nmsi: true, 'scons-b': false });
  });

  test('too few rounds are a limit, and no escape', () => {
    const { ok, escape: way, limit } = run('flippable', jessy, 'repaired', { rounds: 3 });
    expect([ok, way, limit]).toEqual([false, undefined, 'Ta is still running after 3 rounds. This schedule needs 4.']);
  });
});

describe('the swap check', () => {
  test('refuses segments that overlap, although they commute', () => {
    const { system, pivot } = run('flippable');
    const index = pivot.before.segments.findIndex(({ name }) => name === 'V4');
    const [V4, U4] = pivot.before.segments.slice(index);
    expect(swapAt(system, pivot.before.segments, index).ok).toBe(true);
    const segments = [...pivot.before.segments.slice(0, index - 1), V4, pivot.before.segments[index - 1], U4];
    const refused = swapAt(system, segments, index - 1);
    expect(refused).toMatchObject({ ok: false, shared: ['p1'], differing: [] });
    expect(refused.checks.map(({ ok }) => ok)).toEqual([false, true, true]);
  });

  test('refuses an order that does not replay', () => {
    const { system, pivot } = run('scons-a');
    expect(swapAt(system, pivot.before.segments, 1)).toMatchObject({ ok: false, shared: ['p1'], after: undefined });
  });

  test('refuses an order that a site can tell', () => {
    const retry = run('flippable', disciplines, 'retry');
    const told = swapAt(retry.system, retry.closing.segments.slice(0, 2), 0);
    expect(told).toMatchObject({ ok: false, differing: ['p1', 'p2'] });
  });

  test('refuses an empty segment', () => {
    const { system, pivot } = run('scons-a');
    const empty = { name: 'E', summary: '', steps: [], sites: [] };
    expect(swapAt(system, [empty, ...pivot.before.segments], 0).ok).toBe(false);
  });
});

describe('escapes', () => {
  test.for([
    [
      'walter',
      undefined,
      'scons-a',
      'U1 and Ua share p1: p1 takes the step Propagate for T1, although it holds none of its keys.',
    ],
    ['pstore', 'repaired', 'four-query', 'The query Tb aborts, and no run of its own steps commits it.'],
    ['pstore', 'published', 'scons-a', 'The query Ta waits: no run of its own steps brings it to an end.'],
    ['jessy', 'oldest-read', 'scons-a', 'The query Ta reads x0 y0: no run of its own steps reads y1.'],
    ['rowa', 'blocking-start', 'four-query', 'The update T4 waits for steps of another transaction'],
  ])('%s %s from %s', async ([protocol, variant, name, why]) => {
    const proof = run(name, await load(protocol), variant);
    expect(proof.ok).toBe(false);
    expect(proof.escape.why).toContain(why);
  });

  test.for([4, 9, 64])('a retrying query starts over more often the more rounds there are: %i', (rounds) => {
    const { why } = run('flippable', disciplines, 'retry', { rounds }).escape;
    expect(why).toContain(`after ${rounds} updates`);
    expect(why).toContain(`${Math.floor(rounds / 2) - 1} of which start it over`);
  });

  test.for(Object.keys(bundled))('%s ends each construction as claimed', async (name) => {
    const results = verifyConstructions(await load(name));
    expect(results).not.toEqual([]);
    expect(results.filter(({ actual, expected }) => actual !== expected)).toEqual([]);
  });

  test('a claimed ending that goes missing is a failure', async () => {
    const results = verifyConstructions({ ...jessy, name: 'serrano' });
    expect(results.map(({ actual }) => actual)).toEqual(['unreachable', 'unreachable', 'unreachable']);
  });
});
