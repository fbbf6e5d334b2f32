import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { covers } from '../../spec/common/index.js';
import { action, coordinator } from '../../spec/gmu/coordinator.js';
import gmu from '../../spec/gmu/index.js';
import { arbitraryScenario } from '../../src/explore/arbitrary-scenario.js';
import { checkExhaustively, explore, outcomesOf } from '../../src/explore/exhaustive.js';
import { findProperties } from '../../src/explore/properties/index.js';
import { defineInvariant, override } from '../../src/index.js';
import { promisesOf } from '../../src/model/protocol.js';
import { scenario } from '../../src/model/shorthand.js';
import { localOf } from '../../src/model/state.js';
import { System } from '../../src/model/system.js';
import * as node from '../../src/node.js';
import { modelOf, protocolSuite } from '../support/protocol-suite.js';

protocolSuite(gmu, { small: 'reread' });

const check = (variant, scenario, ids, limits = {}) =>
  checkExhaustively(modelOf(gmu, scenario, variant), findProperties(gmu, ids), limits);

test('every invariant is violated by some claim', () => {
  const violated = gmu.claims.flatMap((claim) => claim.violated ?? []);
  expect(violated).toEqual(expect.arrayContaining(gmu.properties.map(({ id }) => id)));
});

const hasControl = ({ scenario }) =>
  gmu.claims.some((claim) => claim.variant === 'repaired' && claim.scenario === scenario);

test.for(gmu.claims.filter((claim) => gmu.variants[claim.variant].kind === 'mutant' && !hasControl(claim)))(
  'repaired keeps what $variant breaks on $scenario',
  ({ scenario, violated }) => expect(check('repaired', scenario, violated).verdict).toBe('holds'),
);

test('a tie can also lose an update', () => {
  const tie = scenario('', 'x:p1,p2 y:p1,p2', '1@p1 w(x); 2@p2 r(y) w(y); 3@p1>1 r(y) w(y)');
  const lost = '1: c ; 2: y0 c ; 3: y0 c';
  expect(outcomesOf(modelOf(gmu, tie, 'published')).outcomes).toContain(lost);
  expect(outcomesOf(modelOf(gmu, tie, 'repaired')).outcomes).not.toContain(lost);
});

test.for([
  ['tie', 'eus'],
  ['skip', 'eus'],
  ['ghost', 'termination'],
])('FIFO channels do not cure %s', ([name, property]) => {
  expect(check('published', { ...gmu.scenarios[name], network: 'fifo' }, [property]).verdict).toBe('violated');
});

test.for(['tie', 'uneven-tie', 'skip'])('published keeps Theorem 5.5 on %s, where it breaks eus', (name) => {
  expect(check('published', name, ['rc']).verdict).toBe('holds');
});

test("an update at a correct site blocks behind that of a coordinator's site that has stopped", () => {
  const { run, violation } = check('repaired', 'coordinator-crash', ['termination']).properties.termination
    .counterexample;
  expect(run.at(-1).after.ledger.crashed).toEqual(['p2']);
  expect(violation.summary).toBe('T2 never returns.');
});

test('the safe collector does delete versions and log entries', () => {
  const kept = new Set();
  explore(new System(modelOf(gmu, 'garbage', 'gc-repaired')), {}, (space, index, isFinal) => {
    const { store, cLog } = localOf(space.state(index), 'p1').snapshot.context;
    if (isFinal) kept.add(`x: ${store.x.map(({ writer }) => writer)}; log: ${cLog.map(({ txn }) => txn)}`);
    return false;
  });
  expect([...kept]).toEqual(expect.arrayContaining(['x: 0,1,3; log: 1,2,3', 'x: 1,3; log: 3', 'x: 3; log: 3']));
});

describe('Lemmas 5.1 and 5.2 look one step ahead', () => {
  // With a coordinator that never forgets T.VC, they can be stated as the paper states them.
  const keepsVector = override(coordinator, { actions: { forgetSnapshot: action(() => ({})) } });
  const literally = (id, isWrong) =>
    defineInvariant({
      id,
      summary: '',
      violation: ({ history, process }) =>
        history.some((op) => isWrong(op, (txn) => process(txn).context)) ? 'Wrong.' : undefined,
    });
  const ofUpdates = (order) => (op, of) => {
    const { env, xactVC, commitVC } = of(op.txn);
    return op.kind === 'c' && env.scenario.transactions[op.txn].writes.length > 0 && !order(xactVC, commitVC);
  };
  const lemmas = [
    literally(
      'lemma-5.1',
      (op, of) => op.kind === 'r' && op.version !== '0' && !covers(of(op.txn).xactVC, of(op.version).commitVC),
    ),
    literally(
      'lemma-5.2',
      ofUpdates((before, after) => covers(after, before) && !covers(before, after)),
    ),
    literally(
      'lemma-5.2-weak',
      ofUpdates((before, after) => covers(after, before)),
    ),
  ];
  const ids = lemmas.map(({ id }) => id);
  const violated = ({ properties }) => ids.filter((id) => properties[id].verdict !== 'holds');
  const fifo = (name) => ({ ...gmu.scenarios[name], network: 'fifo' });
  const staleWriter = scenario('', 'x:p1 z:p1 y:p2', '1@p2 w(y); 2@p1>1 w(z); 3@p2>1 w(x) w(y); 4@p1>2 r(x) w(z) r(x)');

  test.for([
    ['published', 'uneven-tie', 'uneven-tie', ['lemma-5.1']],
    ['published', 'uneven-tie, where the reader has written', staleWriter, ['lemma-5.1']],
    ['repaired', 'uneven-tie', 'uneven-tie', []],
    ['repaired', 'equal-vectors', 'equal-vectors', ['lemma-5.2']],
    // T2's decision is ahead of T3's PREPARE in their channel.
    ['repaired', 'equal-vectors on FIFO channels', fifo('equal-vectors'), []],
    ['timeout-repaired', 'equal-vectors', 'equal-vectors', ['lemma-5.2']],
    ['contended-clock', 'equal-vectors', 'equal-vectors', []],
    ['shallow-vector', 'chain', 'chain', ['lemma-5.2', 'lemma-5.2-weak']],
  ])('and say what the paper says of %s on %s', ([variant, , file, expected]) => {
    const remembering = { kind: 'design', summary: '', basedOn: variant, overrides: [keepsVector] };
    const model = modelOf({ ...gmu, variants: { ...gmu.variants, remembering } }, file, 'remembering');
    expect(violated(checkExhaustively(model, lemmas))).toEqual(expected);
    expect(violated(check(variant, file, ids))).toEqual(expected);
  });
});

describe('locks that wait', () => {
  const outcomes = (variant, name, more) =>
    outcomesOf(modelOf(gmu, { ...gmu.scenarios[name], ...more }, variant)).outcomes;

  test('are what lets an abort pass its PREPARE on FIFO channels', () => {
    expect(check('published', 'late-waiter', ['termination', 'locks-released']).verdict).toBe('holds');
  });

  test.for([
    ['uneven-tie', 'eus'],
    ['skip', 'eus'],
    ['ghost', 'termination'],
    ['late', 'termination'],
  ])('neither cure %s nor spoil its repair', ([name, property]) => {
    const verdicts = ['timeout-published', 'timeout-repaired'].map(
      (variant) => check(variant, name, [property]).verdict,
    );
    expect(verdicts).toEqual(['violated', 'holds']);
  });

  test('can abort an update for a lock that is held by one that waits', () => {
    const [refusing, waiting] = ['repaired', 'timeout-repaired'].map((variant) => outcomes(variant, 'hold-and-wait'));
    expect(waiting.filter((outcome) => !refusing.includes(outcome))).toEqual(['1: c ; 2: y0 a ; 3: a']);
  });

  test.for(['rivals', 'deadlock', 'hold-and-wait'])("have no outcome on %s that the vote's timeout lacks", (name) => {
    expect(outcomes('waiting-locks', name, { timeouts: true })).toEqual(
      expect.arrayContaining(outcomes('timeout-repaired', name)),
    );
  });
});

describe('rounds of garbage collection', () => {
  const withRounds = (file, rounds) => ({ ...file, params: { rounds } });
  const keepsVersions = (variant, file) => check(variant, file, ['versions-kept']).verdict;

  test.for([0, 1, 3])('a site collects %i times if told to', (rounds) => {
    const counts = new Set();
    const model = modelOf(gmu, withRounds(gmu.scenarios.reread, rounds), 'gc-repaired');
    explore(new System(model), {}, (space, index, isFinal) => {
      if (isFinal) counts.add(localOf(space.state(index), 'p1').snapshot.context.collections);
      return false;
    });
    expect([...counts]).toEqual([rounds]);
  });

  test.for([-1, 1.5, 101, 'two'])('%s is refused', (rounds) => {
    expect(() => keepsVersions('gc-published', withRounds(gmu.scenarios.reread, rounds))).toThrow(
      'params.rounds: expected a whole number from 0 to 100',
    );
  });

  test('only a second round tells gc-keeps-last from gc-repaired', () => {
    expect(keepsVersions('gc-keeps-last', withRounds(gmu.scenarios['stale-bound'], 1))).toBe('holds');
    expect(keepsVersions('gc-repaired', 'stale-bound')).toBe('holds');
  });

  test.runIf(process.env.ISOLAB_THOROUGH).for([
    ['gc-published', 'violated'],
    ['gc-keeps-last', 'violated'],
    ['gc-repaired', 'inconclusive'],
  ])('random runs of %s, with six transactions and four rounds, end as %s', async ([variant, verdict]) => {
    const updates = '1@p1 w(x) w(y); 2@p2>1 w(x) w(y); 3@p1>1 w(x); 4@p2>2 w(y)';
    const file = scenario('', 'x:p1 y:p2', `${updates}; a@p1>1 r(x) r(y) r(x); b@p2>1 r(y) r(x) r(y)`);
    const criteria = verdict === 'violated' ? ['versions-kept'] : [...gmu.promises, 'versions-kept'];
    const options = { variant, scenario: withRounds(file, 4), criteria, engine: 'random', runs: 2000, seed: 1 };
    expect((await node.check('gmu', options)).verdict).toBe(verdict);
  });
});

describe('generated scenarios', () => {
  const scenarios = fc
    .tuple(
      arbitraryScenario(gmu.workload, { transactions: 3, keys: 2, sites: 2 }),
      fc.record({ network: fc.constantFrom('unordered', 'fifo'), timeouts: fc.boolean() }),
    )
    .map(([scenario, options]) => ({ ...scenario, ...options }));
  // These two are false even for the repaired protocol.
  const invariants = gmu.properties.map(({ id }) => id).filter((id) => !['lemma-5.2', 'lemma-5.3'].includes(id));

  /** Searches each scenario to its end or to the limit, and counts those that came to an end. */
  function search(variant, numRuns) {
    let complete = 0;
    const holds = fc.property(scenarios, (scenario) => {
      const result = check(variant, scenario, [...promisesOf(gmu, variant), ...invariants], { maxStates: 2000 });
      if (result.complete) complete++;
      return result.verdict !== 'violated';
    });
    const { counterexample } = fc.check(holds, { seed: 1, numRuns, endOnFailure: true });
    return { counterexample, complete };
  }

  const scale = process.env.ISOLAB_THOROUGH ? 8 : 1;
  test.for([
    ['repaired', 24 * scale],
    ['gc-repaired', 8 * scale],
    ['timeout-repaired', 8 * scale],
    ['global-clock', 8 * scale],
  ])('find nothing against %s', ([variant, numRuns]) => {
    const { counterexample, complete } = search(variant, numRuns);
    expect(counterexample).toBeNull();
    expect(complete).toBeGreaterThanOrEqual(numRuns / 4);
  });

  test('find a fault in published', () => {
    expect(search('published', 24).counterexample).not.toBeNull();
  });
});
