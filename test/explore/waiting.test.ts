// The claims of jessy and disciplines show each of these holding and failing. Here are their explanations and their edges.
import { expect, test } from 'vitest';
import jessy from '../../spec/jessy/index.js';
import tapir from '../../spec/tapir/index.js';
import { checkTla } from '../../src/bridge/check.js';
import { checkExhaustively } from '../../src/explore/exhaustive.js';
import { findProperties } from '../../src/explore/properties/index.js';
import { checkRandomly } from '../../src/explore/random.js';
import { answer, recordWrite, scenario, send } from '../../src/model/index.js';
import { sweep } from '../../src/sweep/command.js';
import { Embedded } from '../../src/tla/embedded/embedded.js';
import { emits, role, toy } from '../model/toy.js';
import { modelOf } from '../support/protocol-suite.js';

const [QUERIES, CONFLICTS] = ['queries-never-wait', 'only-write-conflicts-wait'];
const [X, Y, Z, U] = ['x', 'y', 'z', 'u'].map((key) => `r(${key}) w(${key})`);
const check = (id, model, options = {}) => checkExhaustively(model, findProperties(model.protocol, [id]), options);

function judge(id, model) {
  const { verdict, counterexample } = check(id, model).properties[id];
  return counterexample ? [counterexample.violation.summary, ...(counterexample.violation.details ?? [])] : verdict;
}

test('a query that waits is shown at a halt, with the steps that it waits for', () => {
  const model = modelOf(jessy, 'atomic-pair');
  expect(judge(QUERIES, model)).toEqual([
    'The query Ta waits: from here it cannot return while the others stand still.',
    'The fewest steps that end the wait are Vote(T1) at p2, Vote(T1) at p2.',
  ]);
  const { run } = check(QUERIES, model).properties[QUERIES].counterexample;
  expect(run.at(-1).sent).toMatchObject([{ type: 'ReadRequest', txn: 'a', key: 'y' }]);
});

test("Jessy's query may wait for an update whose client has no answer yet", () => {
  const model = modelOf(jessy, scenario('', 'x:p1 y:p2', `1@p2 ${X} ${Y}; a@p1 r(x) r(y)`));
  const { run } = check(QUERIES, model).properties[QUERIES].counterexample;
  expect(run.at(-1).after.ledger.progress['1']).toMatchObject({ decisions: ['commit'], answer: 'none' });
});

test('the multicast orders updates that do not conflict, even if the queue does not', () => {
  const crossing = scenario('', 'x:p1 y:p1 z:p2 u:p2', `1@p1 ${X} ${Z}; 2@p1 ${Y} ${U}`);
  expect(judge(`${CONFLICTS}-weak`, modelOf(jessy, crossing, 'conflict-queue'))[1]).toContain('Deliver(T1) at p2');
});

test('an update may wait along a chain of write conflicts', () => {
  const chain = scenario('', 'x:p1 y:p1', `1@p1 ${X}; 2@p1 ${X} ${Y}; 3@p1 ${Y}`);
  expect(judge(CONFLICTS, modelOf(jessy, chain))).toBe('holds');
});

test('a crash excuses its own clients, and leaves others waiting for ever', () => {
  expect(judge(QUERIES, modelOf(jessy, scenario('', 'x:p1', 'a@p1 r(x)', { crashes: 1 })))).toBe('holds');
  expect(judge(QUERIES, modelOf(jessy, scenario('', 'x:p1', 'a@p2 r(x)', { crashes: 1 })))).toEqual([
    'The query Ta waits for ever: no steps from here let it return.',
  ]);
});

test('to travel behind a message on a FIFO channel is no wait, and nor is reading the clock', () => {
  const apart = scenario('', 'x:p1 y:p1', `1@p2 ${X}; a@p2 r(y)`);
  expect(judge(CONFLICTS, modelOf(jessy, { ...apart, network: 'fifo' }))).toBe('holds');
  expect(judge(CONFLICTS, modelOf(tapir, apart))).toBe('holds');
});

/** Each client says `Hello` to p1, and returns once p1 has said `Bye`. */
function greeting(server, transactions, options = {}) {
  const hello = emits((txn) => [recordWrite(txn, 'x'), send('p1', { type: 'Hello', txn })]);
  const states = {
    ready: { on: { Go: { target: 'waiting', actions: hello } } },
    waiting: { on: { Bye: { target: 'done', actions: emits((txn) => [answer(txn, 'commit')]) } } },
    done: {},
  };
  const client = role('transaction', { initial: 'ready', states });
  return toy({ server, client }, scenario('', 'x:p1', transactions, options));
}
const bye = (...txns) => emits(() => txns.map((txn) => send(txn, { type: 'Bye', txn })));
const inTurn = (first, second) => ({
  initial: 'first',
  states: {
    first: { on: { [first]: 'second' } },
    second: { on: { [second.on]: { target: 'last', actions: bye(...second.to) } } },
    last: {},
  },
});

test('a rival that has yet to begin is no help', () => {
  const pairsUp = role('site', inTurn('Hello', { on: 'Hello', to: ['1', '2'] }));
  expect(judge(CONFLICTS, greeting(pairsUp, '1@p1 w(x); 2@p1 w(x)'))[1]).toContain('Go(T2) at p1');
});

test('a step that names no transaction is no help, and one that names the waiting one is', () => {
  const machine = inTurn('Hello', { on: 'Go', to: ['1'] });
  expect(judge(CONFLICTS, greeting(role('site', machine), '1@p1 w(x)'))[1]).toContain('Go(no transaction) at p1');
  const named = role('site', machine, { events: () => [{ type: 'Go', txn: '1' }] });
  expect(judge(CONFLICTS, greeting(named, '1@p1 w(x)'))).toBe('holds');
});

test('a fault is no help', () => {
  const needsTwo = role('site', inTurn('Hello', { on: 'Hello', to: ['1'] }));
  const { properties } = check(CONFLICTS, greeting(needsTwo, '1@p1 w(x)', { faults: { duplicate: 1 } }));
  expect(properties[CONFLICTS].counterexample.violation.summary).toContain('waits for ever');
});

test('timeouts, which could hide a wait, are refused', () => {
  const model = modelOf(jessy, { ...jessy.scenarios['late-commit'], timeouts: true });
  expect(() => check(QUERIES, model)).toThrow('cannot be judged with timeouts');
});

test('only a whole graph gives a verdict', async () => {
  const [model, asked] = [modelOf(jessy, 'shared-site'), findProperties(jessy, [CONFLICTS])];
  expect(check(CONFLICTS, model).reduction.on).toBe(false);
  expect(check(CONFLICTS, modelOf(jessy, 'late-commit'), { maxStates: 10 }).verdict).toBe('inconclusive');
  expect(() => checkRandomly(model, asked, {})).toThrow('use the exhaustive engine');
  expect(await checkTla(model, asked, new Embedded())).toMatchObject({ engine: 'embedded', verdict: 'violated' });
});

test('a sweep finds the two updates that share only a site', async () => {
  const bounds = { transactions: 2, keys: 2, operations: 1, processes: 1 };
  const { counterexample } = await sweep('jessy', { criteria: [CONFLICTS], workers: 1, ...bounds });
  expect(counterexample.scenario.placement).toEqual({ x: ['p1'], y: ['p1'] });
});
