import { expect, test } from 'vitest';
import disciplines from '../../spec/impossibility/disciplines/index.js';
import { checkExhaustively, explore } from '../../src/explore/exhaustive.js';
import { findProperties } from '../../src/explore/properties/index.js';
import { checkRandomly } from '../../src/explore/random.js';
import { formatHistory } from '../../src/history/format.js';
import { scenario } from '../../src/model/shorthand.js';
import { System } from '../../src/model/system.js';
import { modelOf, protocolSuite } from '../support/protocol-suite.js';

protocolSuite(disciplines, { small: 'late-commit', fixed: 'flippable' });

test.for([
  ['x:p1,p2', '1@p1 r(x) w(x)'],
  ['x:p1 y:p1', 'a@p1 r(x) r(y)'],
  ['x:p1 y:p2', 'a@p2 r(x) r(y)'],
  ['x:p1 y:p2', 'a@p1 r(x) r(x)'],
  ['x:p1 y:p2', '1@p1 r(x) w(x) r(y)'],
])('refuses %s with %s', ([placement, transactions]) => {
  expect(() => new System(modelOf(disciplines, scenario('', placement, transactions)))).toThrow('this model');
});

test('with declared keys, an update commits between the reads of a query, which does not see it', () => {
  const { space } = explore(new System(modelOf(disciplines, 'late-commit', 'declared'), ['real-time']));
  const histories = Array.from({ length: space.size }, (_, index) => formatHistory(space.ledger(index).history));
  expect(histories).toContain('ra(x0) r1(y0) w1(y1) c1 ra(y0) ca');
});

// Judging si itself on every run of this scenario keeps real time, and takes too many states.
test.runIf(process.env.ISOLAB_THOROUGH)('with declared keys, the four queries each read a fresh snapshot', () => {
  const asked = findProperties(disciplines, ['fresh-snapshot', 'no-ring', 'genuine', 'wait-free-queries']);
  expect(checkExhaustively(modelOf(disciplines, 'four-queries', 'declared'), asked).verdict).toBe('holds');
});

test.for([
  ['declared', 'inconclusive'],
  ['declared-no-hold', 'violated'],
])('random runs of the four queries under %s: si is %s', ([variant, verdict]) => {
  const model = modelOf(disciplines, 'four-queries', variant);
  expect(checkRandomly(model, findProperties(disciplines, ['si']), { runs: 100, seed: 1 }).verdict).toBe(verdict);
});
