// Jessy's claims show each of these holding and failing. Here are their explanations and their edges.
import { expect, test } from 'vitest';
import jessy from '../../spec/jessy/index.js';
import { checkExhaustively } from '../../src/explore/exhaustive.js';
import { findProperties } from '../../src/explore/properties/index.js';
import { scenario } from '../../src/model/shorthand.js';
import { historyOf } from '../../src/report/counterexample.js';
import { modelOf } from '../support/protocol-suite.js';

function judge(id, model) {
  const { verdict, counterexample } = checkExhaustively(model, findProperties(model.protocol, [id])).properties[id];
  return counterexample ? [historyOf(counterexample.run), counterexample.violation.summary] : verdict;
}

test('obstruction-free names the update that aborts alone, and the replica that lagged', () => {
  expect(judge('obstruction-free', modelOf(jessy, 'stale-read'))).toEqual([
    'r1(x0) w1(x1) c1 r2(x0) w2(x2) a2',
    'T2 aborts, although no update that writes one of its keys overlaps it. At its start, a replica had yet to decide T1.',
  ]);
});

test('a later update is no excuse for an abort', () => {
  const later = scenario('', 'x:p1,p2', '1@p1 r(x) w(x); 2@p1>1 r(x) w(x); 3@p1>2 r(x) w(x)');
  const model = modelOf(jessy, later);
  const { run } = checkExhaustively(model, findProperties(jessy, ['obstruction-free'])).properties['obstruction-free']
    .counterexample;
  expect(run.at(-1).after.ledger.progress['3'].started).toBe(true);
});

test('an update that never returns is obstructed, whatever overlaps it', () => {
  expect(judge('obstruction-free-quiescent', modelOf(jessy, 'crash-of-last-replica'))[1]).toBe(
    'The update T1 never returns.',
  );
});

test('non-trivial names the read that cannot happen', () => {
  expect(judge('non-trivial', modelOf(jessy, 'late-commit', 'oldest-read'))).toEqual([
    'ra(x0) r1(y0) w1(y1) c1',
    'Ta is about to read y, but no steps from here add ra(y1) to the history.',
  ]);
});

test('non-trivial asks only for the reads that the promised criterion allows', () => {
  expect(judge('non-trivial', modelOf(jessy, 'atomic-pair'))).toBe('holds');
  expect(judge('non-trivial', modelOf({ ...jessy, promises: ['rc'] }, 'atomic-pair'))[1]).toContain('ra(y1)');
  expect(() => judge('non-trivial', modelOf({ ...jessy, promises: ['genuine'] }, 'atomic-pair'))).toThrow(
    'promises none',
  );
});

test('non-trivial-updates names the update that cannot commit, although it runs alone', () => {
  expect(judge('non-trivial-updates', modelOf(jessy, 'stale-read', 'oldest-read'))).toEqual([
    'r1(x0) w1(x1) c1',
    'T2 may start now, with no transaction undecided, but no run from here commits it.',
  ]);
});

test('non-trivial-updates allows an abort that some other run avoids', () => {
  expect(judge('obstruction-free', modelOf(jessy, 'stale-read'))).not.toBe('holds');
  expect(judge('non-trivial-updates', modelOf(jessy, 'stale-read'))).toBe('holds');
});

test('non-trivial-updates owes nothing to a query, or to an update that starts beside another', () => {
  const race = scenario('', 'x:p1', '1@p1 r(x) w(x); 2@p1 r(x) w(x)');
  expect(judge('non-trivial-updates', modelOf(jessy, race))).toBe('holds');
  expect(judge('non-trivial-updates', modelOf(jessy, race, 'oldest-read'))[0]).toMatch(/^r.\(x0\) w.\(x.\) c.$/);
  const lost = scenario('', 'x:p2', 'a@p1 r(x)', { crashes: 1 });
  expect(judge('non-trivial-updates', modelOf(jessy, lost))).toBe('holds');
});
