// From a search to a verdict and an exit code. `npm run mutate` runs this file on every mutant, so it starts no thread
// or process, and its models have a few states.
import { describe, expect, test } from 'vitest';
import { checkTla } from '../../src/bridge/check.js';
import * as exit from '../../src/cli/exit-codes.js';
import { claimsOf, verifyClaim } from '../../src/explore/claims.js';
import { checkExhaustively, outcomesOf } from '../../src/explore/exhaustive.js';
import { findProperties } from '../../src/explore/properties/index.js';
import { limiterOf, withinMemory } from '../../src/explore/search.js';
import {
  answer,
  decide,
  defineGoal,
  defineInvariant,
  recordRead,
  recordWrite,
  scenario,
  send,
} from '../../src/index.js';
import { mirror } from '../../src/mirror/mirror.js';
import { planSweep, sweep as sweepCommand } from '../../src/sweep/command.js';
import { Plan } from '../../src/sweep/plan.js';
import { sweep } from '../../src/sweep/sweep.js';
import { emits, once, role, toy } from '../model/toy.js';
import { loopModel, loops } from '../support/loops/index.js';
import { broken, COMPLETE, STOPPED, scripted } from '../support/scripted-checker.js';

const own = (id, isWrong, more, define = defineInvariant) =>
  define({ id, summary: '', tla: 'Own', violation: (view) => (isWrong(view) ? 'Wrong.' : undefined), ...more });
const commitsOf = ({ history }) => history.flatMap(({ kind, txn }) => (kind === 'c' ? txn : [])).join('');
const properties = [
  own('never', () => false),
  own('any', (view) => commitsOf(view).length > 0, { permanent: true }),
  own('both', (view) => commitsOf(view).length > 1, { permanent: true }),
  own('passing', (view) => commitsOf(view) === '2'),
  own('said-to-last', (view) => commitsOf(view).length === 1, { permanent: true }),
  own('untwinned', (view) => commitsOf(view).length > 1, { tla: undefined }),
  own('ends', (view) => commitsOf(view).length < 2, {}, defineGoal),
  own('never-ends', () => true, {}, defineGoal),
  ...['12', '21'].map((order) => own(order, (view) => commitsOf(view) === order, { realTime: true })),
];
const two = scenario('', 'x:p1 y:p1', '1@p1 w(x); 2@p1 w(y)');
const tla = { module: 'Loops', directory: 'test/support/loops', runsEnd: true };

/** Two updates, each of which takes one step. */
function ending(...last) {
  const effects = (txn) => [recordWrite(txn, txn === '1' ? 'x' : 'y'), ...last.map((effect) => effect(txn))];
  return toy({ client: once({ actions: emits(effects) }) }, two, {
    properties,
    scenarios: { two },
    tla,
    promises: ['rc'],
  });
}
const [commit, abort] = ['commit', 'abort'].map((decision) => (txn) => answer(txn, decision));
const [sound, idle, lying] = [ending(commit), ending(abort), ending((txn) => decide(txn, 'abort'), commit)];
const asked = (model, ids) => findProperties(model.protocol, ids.split(' '));
const verdictsOf = ({ verdict, properties }) =>
  `${verdict}: ${Object.values(properties)
    .map((one) => one.verdict)
    .join(' ')}`;
const NO_COMMIT = [expect.stringContaining('No update commits')];

describe.for([true, false])('the exhaustive engine, with reduce: %s', (reduce) => {
  const checked = (model, ids, limits) => checkExhaustively(model, asked(model, ids), { reduce, ...limits });

  test.for([
    ['rc ends never', 'holds: holds holds holds'],
    ['rc any both', 'violated: holds violated violated'],
    ['any both', 'violated: violated violated'],
    ['passing', 'violated: violated'],
    ['said-to-last rc', 'violated: violated holds'],
    ['never-ends rc', 'violated: violated holds'],
    ['12 21', 'violated: violated violated'],
  ])('%s', ([ids, expected]) => expect(verdictsOf(checked(sound, ids))).toBe(expected));

  test('a counterexample is a shortest one, and the search ends with the last', () => {
    const { properties, complete } = checked(sound, 'any');
    expect([
      properties.any.counterexample.run.length,
      properties.any.counterexample.mayNotBeShortest,
      complete,
    ]).toEqual([1, undefined, false]);
  });

  test('a limit leaves it undecided', () => {
    expect(checked(idle, 'rc', { maxStates: 1 })).toMatchObject({
      verdict: 'inconclusive',
      complete: false,
      limit: 'the limit of 1 states',
    });
    expect(checked(idle, 'rc', { maxStates: 1 }).warnings).toBeUndefined();
    expect(checked(sound, 'rc', { maxStates: 4 }).verdict).toBe('holds');
    expect(outcomesOf(sound, { reduce, maxStates: 1 }).complete).toBe(false);
    expect(outcomesOf(sound, { reduce })).toMatchObject({
      outcomes: ['1: c ; 2: c'],
      complete: true,
      reduction: { on: reduce },
    });
  });

  test('a false answer fails it, and an empty pass is a warning', () => {
    expect(
      [checked(lying, 'rc'), checked(lying, 'rc agreement'), checked(lying, 'truthful-answers')].map(verdictsOf),
    ).toEqual(['violated: holds violated', 'violated: holds violated', 'violated: violated']);
    expect(
      verdictsOf(
        checked(
          ending((txn) => decide(txn, 'commit'), abort),
          'rc any',
        ),
      ),
    ).toBe('violated: holds violated violated');
    expect(verdictsOf(checked(lying, 'never-ends'))).toBe('violated: violated');
    expect(
      verdictsOf(
        checked(
          ending((txn) => decide(txn, 'commit')),
          'rc',
        ),
      ),
    ).toBe('holds: holds');
    const half = ending((txn) => (txn === '1' ? commit : abort)(txn));
    expect([idle, sound, half].map((model) => checked(model, 'rc').warnings)).toEqual([
      NO_COMMIT,
      undefined,
      undefined,
    ]);
  });

  test('a false answer is found though the protocol has a property of that name, and a warning says why', () => {
    const result = checkExhaustively(lying, [...asked(lying, 'rc'), own('truthful-answers', () => false)], { reduce });
    expect(verdictsOf(result)).toBe('violated: holds holds violated');
    expect(Object.keys(result.properties).at(-1)).toBe('isolab-truthful-answers');
    expect(result.warnings).toContainEqual(expect.stringContaining('not what the clients were told'));
    expect(checked(idle, 'rc never-ends').warnings).toEqual(NO_COMMIT);
  });

  // Defined here and not above, where a mutation of their definition would come too late.
  test('an invariant is judged in every state, a goal in the last, and real time on request', () => {
    const isHalfway = (view) => commitsOf(view).length === 1;
    const inOrder = ['12', '21'].map((order) =>
      own(`is-${order}`, (view) => commitsOf(view) === order, { realTime: true }),
    );
    const defined = [own('always', isHalfway), own('finally', isHalfway, {}, defineGoal), ...inOrder];
    expect(verdictsOf(checkExhaustively(sound, defined, { reduce }))).toBe(
      'violated: violated holds violated violated',
    );
  });

  test('a run that never ends misses a goal', () => {
    expect(
      ['blink', 'toggle'].map((variant) => checked(loopModel(variant), 'wait-free-queries genuine').verdict),
    ).toEqual(['violated', 'holds']);
  });

  test('a property of the whole graph is judged', () => {
    const graph = (found) => ({ id: 'graph', when: 'graph', search: () => found });
    const results = [undefined, { steps: [], violation: { summary: 'No.' } }].map((found) =>
      checkExhaustively(sound, [graph(found)], { reduce }),
    );
    expect(results.map(verdictsOf)).toEqual(['holds: holds', 'violated: violated']);
    const early = graph({ steps: [], violation: { summary: 'Only in a part of the graph.' } });
    expect(checkExhaustively(sound, [early], { reduce, maxStates: 1 }).verdict).toBe('inconclusive');
  });

  test('the record is held to the program', () => {
    const recording = (ops, ...effects) =>
      toy(
        { client: once({ actions: emits(() => [...effects, commit('1')]) }) },
        scenario('', 'x:p1 y:p1', `1@p1 ${ops}`),
      );
    const [rx, wx] = [recordRead('1', 'x', '0'), recordWrite('1', 'x')];
    expect(() => checked(recording('r(x) r(x) w(x)', rx, wx), 'rc')).toThrow('lacks r(x)');
    expect(() => checked(recording('r(x) w(x)', wx, recordRead('1', 'x', '1')), 'rc')).toThrow('lacks r(x)');
    expect(() => checked(recording('w(y)', wx), 'rc')).toThrow('lacks w(y)');
    expect(() => outcomesOf(recording('r(x)', rx, wx), { reduce })).toThrow('extra w(x)');
    expect(checked(recording('r(x)', rx), 'rc').warnings).toEqual(NO_COMMIT);
  });
});

test('an invariant sees what is in flight, and must answer in sentences', () => {
  const model = toy({
    server: role('site', {}),
    client: once({ actions: emits(() => [send('p1', { type: 'Ping' })]) }),
  });
  const judged = (violation) =>
    checkExhaustively(model, [defineInvariant({ id: 'own', summary: '', violation })]).verdict;
  expect(judged(({ inFlight }) => inFlight.filter(({ type }) => type === 'Ping').map(() => 'Sent.'))).toBe('violated');
  expect(judged(({ process }) => (process('1').state === 'done' ? 'Done.' : []))).toBe('violated');
  expect(judged(() => [])).toBe('holds');
  for (const result of [false, null, ['Wrong.', false]])
    expect(() => judged(() => result)).toThrow('must return a sentence');
});

test.for([
  ['unordered', 'violated'],
  ['fifo', 'holds'],
])('an invariant sees which messages are held up on %s channels', ([network, verdict]) => {
  const model = toy({
    server: role('site', {}),
    client: once({ actions: emits(() => [send('p1', { type: 'Ping' }), send('p1', { type: 'Pong' })]) }),
  });
  const verdictOn = (name) =>
    checkExhaustively({ ...model, scenario: { ...model.scenario, network } }, [
      own('free', ({ unblocked }) => unblocked.some(({ type }) => type === name)),
    ]).verdict;
  expect(['Ping', 'Pong'].map(verdictOn)).toEqual(['violated', verdict]);
});

test.for([true, false])('a state is judged though its history is not new, with reduce: %s', (reduce) => {
  const model = toy({
    server: role('site', { on: { Ping: {} } }),
    client: once({ actions: emits(() => [send('p1', { type: 'Ping' })]) }),
  });
  const verdictOf = (property) => checkExhaustively(model, [...asked(model, 'rc'), property], { reduce }).verdict;
  expect(verdictOf(own('sent', ({ inFlight }) => inFlight.length > 0))).toBe('violated');
  expect(verdictOf(own('ends', () => true, {}, defineGoal))).toBe('violated');
});

test('time and memory are limits', () => {
  expect(limiterOf({ timeoutSeconds: -1 }, 1)(1, 0)).toBe('the limit of -1 s');
  expect(limiterOf({ timeoutSeconds: 60, watch: ({ states }) => `at ${states}` }, 1)(7, 0)).toBe('at 7');
  expect([withinMemory(() => new Array(-1)), withinMemory(() => {})]).toEqual(['the limit of memory', undefined]);
  expect(() => withinMemory(() => (1).toFixed(200))).toThrow(RangeError);
  expect(() => withinMemory(() => JSON.parse('allocation'))).toThrow(SyntaxError);
  const exhausting = { id: 'big', when: 'always', reads: 'state', violation: () => new Array(-1) };
  expect(checkExhaustively(sound, [exhausting])).toMatchObject({
    verdict: 'inconclusive',
    limit: 'the limit of memory',
  });
});

describe('a claim', () => {
  const findings = async (model, claim, ...rest) => {
    const results = await verifyClaim(model.protocol, { variant: 'only', scenario: 'two', ...claim }, ...rest);
    return results.map(({ property, expected, actual }) => `${property} ${expected} ${actual}`);
  };

  test('is compared with what is found', async () => {
    expect(await findings(sound, { holds: ['any'], violated: ['rc'] })).toEqual([
      'any holds violated',
      'rc violated holds',
    ]);
    expect(await findings(sound, { violated: ['any'] })).toEqual(['any violated violated']);
    expect(await findings(sound, { reachable: ['1: a'], unreachable: ['1: c'] })).toEqual([
      'outcome 1: a reachable unreachable',
      'outcome 1: c unreachable reachable',
    ]);
    expect(await findings(sound, { unreachable: ['1: c'] }, { maxStates: 1 })).toEqual([
      'outcome 1: c unreachable inconclusive',
    ]);
    expect(await findings(sound, { holds: ['serializable'] })).toEqual(['serializable holds holds']);
    expect(() => claimsOf({ name: 'mute', claims: [] })).toThrow('makes no claims');
    await expect(findings(sound, {})).rejects.toThrow('claims nothing');
    await expect(findings(sound, { unreachable: ['1: x0 c'] })).rejects.toThrow('in the outcome');
  });

  test('that anything holds is a claim that the answers are true', async () => {
    expect(await findings(lying, { holds: ['rc'] })).toEqual(['rc holds holds', 'truthful-answers holds violated']);
    expect(await findings(lying, { holds: ['rc'], violated: ['agreement'] })).toHaveLength(2);
    expect(await findings(lying, { violated: ['any'] })).toHaveLength(1);
  });

  test('keeps the warnings', async () => {
    const warningsOf = async (model, claim) =>
      (await verifyClaim(model.protocol, { variant: 'only', scenario: 'two', ...claim }))[0].warnings;
    expect(await warningsOf(idle, { holds: ['rc'] })).toEqual(NO_COMMIT);
    expect(await warningsOf(ending(), { unreachable: ['1: c'] })).toHaveLength(1);
    expect(await warningsOf(sound, { unreachable: ['1: a'] })).toBeUndefined();
  });

  test('goes to the machines where the module cannot state it', async () => {
    const byModule = (model, ids, limits) => checkTla(model, ids, scripted(sound, [STOPPED]), limits);
    expect(await findings(sound, { holds: ['rc', 'untwinned'] }, {}, byModule)).toEqual([
      'rc holds inconclusive',
      'untwinned holds violated',
    ]);
  });
});

describe('a TLA+ checker', () => {
  const checked = (model, ids, endings, limits) => checkTla(model, asked(model, ids), scripted(model, endings), limits);

  test('runs again after each violation', async () => {
    expect(verdictsOf(await checked(sound, 'rc any both', [broken('Check_both'), broken('Check_any')]))).toBe(
      'violated: holds violated violated',
    );
    expect(verdictsOf(await checked(sound, 'rc any', [broken('Check_any'), STOPPED]))).toBe(
      'violated: inconclusive violated',
    );
    expect(verdictsOf(await checked(sound, 'never-ends', [broken('Check_never_ends')]))).toBe('violated: violated');
  });

  test('has its counterexample replayed, and is given the time that is left', async () => {
    const checker = scripted(sound, [{ ...broken('Check_any'), at: 1 }]);
    const { properties, complete } = await checkTla(sound, asked(sound, 'any'), checker, { timeoutSeconds: 500 });
    expect([properties.any.counterexample.run.length, complete, checker.runs.length]).toEqual([1, false, 1]);
    expect(Math.ceil(checker.runs[0].timeoutSeconds / 100)).toBe(5);
  });

  test('gives no verdict that the machines do not share', async () => {
    await expect(checked(sound, 'rc any', [COMPLETE])).rejects.toThrow('only the module says that any holds');
    await expect(checked(sound, 'rc', [broken('Check_rc')])).rejects.toThrow(
      'only the module says that its counterexample',
    );
    await expect(checked(sound, 'ends', [{ ...broken('Check_ends'), at: 0 }])).rejects.toThrow(
      'only the module says that its counterexample',
    );
    await expect(checked(sound, 'rc', [broken('MC_TypeOK')])).rejects.toThrow('breaks its own TypeOK');
    expect(verdictsOf(await checked(lying, 'rc'))).toBe('violated: holds violated');
    expect((await checked(idle, 'rc')).warnings).toEqual(NO_COMMIT);
  });

  test('passes nothing if any phase stops', async () => {
    const toggle = loopModel('toggle');
    const results = [
      await checked(sound, 'rc', [STOPPED]),
      await checked(sound, 'rc', [], { maxStates: 1 }),
      await checked(toggle, 'wait-free-queries', [COMPLETE, STOPPED]),
      await checked(toggle, 'wait-free-queries', [], { maxStates: 1 }),
      await checked(sound, 'non-trivial', [], { maxStates: 1 }),
    ];
    for (const result of results) expect(result).toMatchObject({ verdict: 'inconclusive', limit: expect.any(String) });
    expect(await checked(toggle, 'wait-free-queries')).toMatchObject({
      verdict: 'holds',
      complete: true,
      limit: undefined,
    });
  });

  test('that takes no temporal formula is judged on its graph, if that is the same', async () => {
    const [blink, goal] = [loopModel('blink'), findProperties(loops, ['wait-free-queries'])];
    const graphOf = (model) => scripted(model, [], { engine: 'embedded' });
    expect((await checkTla(blink, goal, graphOf(blink))).verdict).toBe('violated');
    await expect(checkTla(loopModel('toggle'), goal, graphOf(blink))).rejects.toThrow('their graphs differ');
    expect((await checkTla(loopModel('toggle'), goal, graphOf(loopModel('toggle')))).verdict).toBe('holds');
    await expect(checkTla(sound, asked(sound, 'non-trivial'), scripted(idle))).rejects.toThrow('their graphs differ');
    const finite = { ...blink, protocol: { ...loops, tla } };
    await expect(checkTla(finite, goal, graphOf(blink))).rejects.toThrow('has a run that never ends');
  });

  test('mirrors only a whole graph that is the same', async () => {
    expect(await mirror(sound, [], scripted(sound))).toMatchObject({ equal: true, states: 4, difference: undefined });
    expect(await mirror(sound, [], scripted(idle))).toMatchObject({
      equal: false,
      difference: { only: 'machines', action: 'Go', run: [], variables: [{ name: 'history' }, { name: 'progress' }] },
    });
    expect(await mirror(sound, [], scripted(sound, [STOPPED]))).toMatchObject({ equal: false, limit: STOPPED.limit });
    expect(await mirror(sound, [], scripted(sound), { maxStates: 1 })).toMatchObject({
      equal: false,
      limit: expect.any(String),
    });
  });
});

describe('a sweep', () => {
  const bounds = { transactions: 2, keys: 1, processes: 2, operations: 1, replicas: 2 };
  const plan = (shard) =>
    new Plan(bounds, { blindWrites: false, interchangeable: ['transactions', 'sites'] }, {}, shard);
  const all = Array.from(plan().scenarios(), (file) => JSON.stringify(file));
  const checker =
    (odd = {}) =>
    async (scenarios) =>
      scenarios.map((file) => ({ verdict: 'holds', states: 1, ...odd[all.indexOf(JSON.stringify(file))] }));

  test('holds only after every scenario', async () => {
    expect(await sweep(plan(), [checker(), checker()])).toMatchObject({
      verdict: 'holds',
      scenarios: all.length,
      finished: true,
      warnings: NO_COMMIT,
    });
    expect((await sweep(plan(), [checker({ 2: { commits: true } })])).warnings).toBeUndefined();
    const stopped = await sweep(plan(), [() => new Promise(() => {})], { stop: Promise.resolve() });
    expect(stopped).toMatchObject({ verdict: 'inconclusive', finished: false });
  });

  test('remembers a limit, across a resumption too', async () => {
    const limited = await sweep(plan(), [checker({ 3: { verdict: 'inconclusive' }, 9: { verdict: 'inconclusive' } })]);
    expect(limited).toMatchObject({ verdict: 'inconclusive', undecided: 2, firstUndecided: { position: 3 } });
    const resumeFrom = { scenarios: 5, states: 5, undecided: 1 };
    expect(await sweep(plan(), [checker()], { resumeFrom })).toMatchObject({
      verdict: 'inconclusive',
      scenarios: all.length,
    });
  });

  test('never saves a place beyond a failure', async () => {
    const saved = [];
    const odd = { 10: { verdict: 'violated', failingTwin: 'twin' }, 11: { verdict: 'violated' } };
    const result = await sweep(plan(), [checker(odd)], { onProgress: ({ scenarios }) => saved.push(scenarios) });
    expect(result).toMatchObject({ verdict: 'violated', scenarios: 11, failing: 'twin', finished: false });
    expect(Math.max(0, ...saved)).toBeLessThan(11);
  });

  test('is the sum of its shards, and claims no size that it has not finished', () => {
    const shard = (index, skip) =>
      Array.from(plan({ index, count: 3 }).scenarios(skip), (file) => JSON.stringify(file));
    expect([1, 2, 3].flatMap((index) => shard(index)).sort()).toEqual(all.toSorted());
    expect(shard(2, 4)).toEqual(shard(2).slice(4));
    const listed = plan();
    expect([...listed.scenarios()]).toHaveLength(all.length);
    expect([0, 1].map((done) => listed.sizeCovered(done))).toEqual([1, 2]);
  });

  test('that samples never holds, and draws from the whole bound', async () => {
    const sampled = (size, shard) => new Plan(bounds, plan().workload, {}, shard, { size, seed: 1 });
    const drawn = (...args) => Array.from(sampled(...args).scenarios(), (file) => JSON.stringify(file));
    expect(drawn(all.length)).toEqual(all);
    expect([1, 2, 3].flatMap((index) => drawn(9, { index, count: 3 })).sort()).toEqual(drawn(9).sort());
    expect(await sweep(sampled(9), [checker()])).toMatchObject({ verdict: 'inconclusive', scenarios: 9, states: 9 });
  });

  test('is narrowed only where the protocol says so, and nothing asked for could notice', async () => {
    const planOf = async (workload, options) => {
      const { protocol } = toy({ client: once({}) }, two, {
        workload: { blindWrites: true, singleReplica: true, ...workload },
        promises: ['rc'],
      });
      return (await planSweep(protocol, { transactions: 2, keys: 1, ...options })).plan;
    };
    const isSpread = async (...args) => Boolean((await planOf(...args)).workload.spread);
    expect([await isSpread({}), await isSpread({ spread: true, stickySessions: true })]).toEqual([false, false]);
    for (const options of [{ processes: 2 }, { network: 'fifo' }, { crashes: 1 }])
      expect(await isSpread({ spread: true }, options)).toBe(false);
    expect(await planOf({ spread: true })).toMatchObject({ workload: { spread: true }, bounds: { processes: 2 } });
    for (const options of [{ sessions: true }, { criteria: ['causal'] }])
      expect((await planOf({}, options)).workload).toMatchObject({ blindWrites: true, sessions: true });
    await expect(planOf({}, { transactions: 4, keys: 4, operations: 4 })).rejects.toThrow('lower one of them');
  });

  test('counts nothing that ends after a failure', async () => {
    const slowly = async (scenarios) => checker({ 0: { verdict: 'violated' } })(await Promise.resolve(scenarios));
    expect(await sweep(plan(), [slowly, checker()])).toMatchObject({ verdict: 'violated', scenarios: 1 });
  });

  test.for([
    [{ crashes: 1 }, ({ crashes }) => crashes === 1],
    [{ network: 'fifo' }, ({ network }) => network === 'fifo'],
    [{ timeouts: true }, ({ timeouts }) => timeouts],
    [{ faults: { lose: 1 } }, ({ faults }) => faults.lose === 1],
    [{ params: { skew: 2 } }, ({ params }) => params.skew === 2],
    [{ processes: 2 }, ({ sites }) => sites.length === 2],
    [{ operations: 2 }, ({ file }) => JSON.stringify(file).includes('r(x) r(x)')],
  ])('has %j in its scenarios', async ([options, isThere]) => {
    const { protocol } = toy({ client: once({}) }, two, {
      properties: [own('own', ({ scenario }) => isThere(scenario))],
      promises: ['own'],
    });
    const swept = (more) => sweepCommand(protocol, { transactions: 1, keys: 1, processes: 1, operations: 1, ...more });
    const verdictOf = async (more) => (await swept(more)).verdict;
    expect((await swept(options)).counterexample.property).toBe('own');
    expect([await verdictOf({}), await verdictOf(options), await verdictOf({ maxStates: 1 })]).toEqual([
      'holds',
      'violated',
      'inconclusive',
    ]);
  });
});

test('exit codes', () => {
  const claims = (...actuals) => exit.exitOfClaims(actuals.map((actual) => ({ expected: 'holds', actual })));
  const table = (...verdicts) => ({ cells: verdicts.map((verdict) => ({ verdict })) });
  const histories = (areNamed, ...verdicts) =>
    exit.exitOfHistories(
      verdicts.map((verdict) => (verdict === 'error' ? { error: '' } : { verdicts: { si: verdict } })),
      areNamed,
    );
  const probed = { properties: { si: { verdict: 'holds' }, ser: { verdict: 'violated' } } };
  const found = { result: 'found' };
  const bugs = [
    {},
    { result: 'missed' },
    { without: { verdict: 'violated' } },
    { result: 'inconclusive' },
    { without: { verdict: 'inconclusive' } },
  ];
  const judged = (si) => ({ verdict: 'valid', history: { verdicts: { rc: true, si } } });
  const logs = [
    judged(true),
    judged(false),
    judged(null),
    { verdict: 'invalid' },
    { verdict: 'inconclusive' },
    { error: '' },
  ];
  const simulated = [{ verdicts: { si: null } }, { verdicts: { si: false } }, { verdicts: {}, limit: 'time' }];
  expect({
    bugs: bugs.map((bug) => exit.exitOfBugs({ bugs: [found, { ...found, ...bug }] })),
    logs: logs.map((log) => exit.exitOfLogs([{ verdict: 'valid' }, log])),
    simulation: simulated.map((run) => exit.exitOfSimulation({ runs: [{ verdicts: { si: true } }, run] })),
    verdict: ['holds', 'conforms', 'valid', 'violated', 'invalid', 'inconclusive'].map(exit.exitOfVerdict),
    check: [
      { verdict: 'holds' },
      { verdict: 'violated', limit: 'time' },
      { verdict: 'inconclusive', limit: 'time' },
    ].map(exit.exitOfCheck),
    claims: [claims('holds'), claims('holds', 'inconclusive', 'violated'), claims('holds', 'inconclusive')],
    mirror: [{ equal: true }, { equal: false }, { equal: true, limit: 'time' }].map(exit.exitOfMirror),
    tables: [
      [table('holds')],
      [table('holds'), table('holds', 'inconclusive')],
      [{ ...table(), permissiveness: { complete: false } }],
    ].map(exit.exitOfGuarantees),
    histories: [
      histories(true, true),
      histories(false, false),
      histories(true, null, false),
      histories(true, true, null),
      histories(false, true, 'error'),
    ],
    probe: [undefined, ['si'], ['si', 'ser']].map((named) => exit.exitOfProbe(probed, named)),
  }).toEqual({
    bugs: [0, 1, 1, 3, 3],
    logs: [0, 1, 3, 1, 3, 2],
    simulation: [0, 1, 3],
    verdict: [0, 0, 0, 1, 1, 3],
    check: [0, 1, 3],
    claims: [0, 1, 3],
    mirror: [0, 1, 3],
    tables: [0, 3, 3],
    histories: [0, 0, 1, 3, 2],
    probe: [0, 0, 1],
  });
});
