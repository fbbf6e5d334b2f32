import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import csi from '../../spec/csi/index.js';
import pcsi from '../../spec/pcsi/index.js';
import walter from '../../spec/walter/index.js';
import { arbitraryScenario } from '../../src/explore/arbitrary-scenario.js';
import { checkExhaustively, explore, outcomesOf } from '../../src/explore/exhaustive.js';
import { findProperties } from '../../src/explore/properties/index.js';
import { formatScenario, scenario } from '../../src/model/shorthand.js';
import { localOf } from '../../src/model/state.js';
import { System } from '../../src/model/system.js';
import { Embedded } from '../../src/tla/embedded/embedded.js';
import { expectMirror, modelOf, protocolSuite } from '../support/protocol-suite.js';

protocolSuite(pcsi, { small: 'remote-write' });

/** The faults of sequence numbers need two keys in one partition. */
function withTwoKeysGrouped(file) {
  const [first, second] = Object.keys(file.placement);
  if (second === undefined) return file;
  const placement = { ...file.placement, [second]: file.placement[first].toReversed() };
  return { ...file, placement, partitions: { P: [first, second] } };
}

function withEveryAccessLocal(file) {
  const sites = Object.values(file.transactions).map(({ at }) => at);
  const placement = Object.entries(file.placement).map(([key, replicas]) => [
    key,
    [...new Set([...replicas, ...sites])],
  ]);
  return { ...file, placement: Object.fromEntries(placement) };
}

function generate(count, transactions) {
  const drawn = fc.sample(arbitraryScenario(pcsi.workload, { transactions, keys: 3, sites: 3 }), {
    seed: 1,
    numRuns: 10 * count,
    unbiased: true,
  });
  return drawn
    .filter((file) => Object.keys(file.transactions).length === transactions)
    .slice(0, count)
    .map((file, index) => (index % 2 ? withTwoKeysGrouped(file) : file));
}

const generated = process.env.ISOLAB_THOROUGH ? [...generate(100, 2), ...generate(25, 3)] : generate(20, 2);

function firstFailure(protocol, variant) {
  const properties = findProperties(protocol, protocol.promises);
  const failing = generated.find(
    (file) => checkExhaustively(modelOf(protocol, file, variant), properties).verdict !== 'holds',
  );
  return failing && formatScenario(failing);
}

describe('generated scenarios', () => {
  test('find nothing against repaired', () => expect(firstFailure(pcsi, 'repaired')).toBeUndefined());

  test('find faults in published', () => expect(firstFailure(pcsi, 'published')).toBeDefined());

  test('find nothing against CSI and Walter', () =>
    expect(firstFailure(csi, 'published') ?? firstFailure(walter, 'reconstructed')).toBeUndefined());

  test('give published and repaired the same outcomes while every access is local', () => {
    for (const file of generated.slice(0, 8).map(withEveryAccessLocal)) {
      const [published, repaired] = ['published', 'repaired'].map(
        (variant) => outcomesOf(modelOf(pcsi, file, variant)).outcomes,
      );
      expect(repaired, formatScenario(file)).toEqual(published);
    }
  });
});

test('the mirror is equal when two number requests share a FIFO channel', () => {
  const file = scenario('Two remote partitions at one site', 'x:p1 y:p1', '1@p2 w(y) w(x)', { network: 'fifo' });
  return expectMirror(modelOf(pcsi, file, 'published'), new Embedded());
});

describe('consistent-views', () => {
  const judged = (variant, file) =>
    checkExhaustively(modelOf(pcsi, file, variant), findProperties(pcsi, ['consistent-views'])).properties[
      'consistent-views'
    ];

  test.for([
    ['1@p1 w(x) w(y); 2@p1>1 r(x) w(z)', 'z at p1 sees x1 but not y1, although T1 wrote both'],
    ['1@p1 w(x); 2@p1>1 r(x) w(y); 3@p1>2 r(y) w(z)', 'z at p1 sees y2 but not x1, although T2 read from T1'],
    ['1@p2 w(x); 2@p1>1 w(x); 3@p1>2 r(x) w(z)', 'z at p1 sees x2 but not x1, although T2 wrote x after T1'],
  ])('fails on %s only if dependencies are not passed on', ([transactions, fault]) => {
    const file = scenario('Local access alone', 'x:p1,p2 y:p1 z:p1', transactions);
    expect(judged('naive-dependencies', file).counterexample.violation.summary).toBe(
      `The dependency view of ${fault}.`,
    );
    expect(judged('published', file).verdict).toBe('holds');
  });

  test('holds on generated scenarios: in repaired, and in published while every access is local', () => {
    for (const file of generated.slice(0, process.env.ISOLAB_THOROUGH ? 40 : 4)) {
      expect(judged('repaired', file).verdict, formatScenario(file)).toBe('holds');
      expect(judged('published', withEveryAccessLocal(file)).verdict, formatScenario(file)).toBe('holds');
    }
  });
});

describe('the pull', () => {
  const spaceOf = (variant, file) => explore(new System(modelOf(pcsi, file, variant))).space;
  const edgesOf = (space) => Array.from({ length: space.size }, (_, index) => space.edges(index)).flat();

  test.for([
    ['two-remote-snapshots', false],
    ['figure3', false],
    ['stale-view', false],
    ['lost-dependency', false],
    ['number-gap', false],
    ['number-cycle', true],
  ])('is used in %s: %s', ([name, isUsed]) => {
    const types = edgesOf(spaceOf('pull', name)).map(({ step }) => step.event.type);
    expect(types.includes('Buffered') || types.includes('Pull')).toBe(isUsed);
  });

  test('can make up for an update that the network has lost, which waiting cannot', () => {
    const file = scenario('The network loses a message', 'x:p1,p2', '1@p1 w(x); 2@p1>1 w(x)', { faults: { lose: 1 } });
    const mostVersionsAfterLoss = (variant) => {
      const space = spaceOf(variant, file);
      const losesFirst = ({ step: { event } }) => event.message?.type === 'Propagate' && event.message.txn === '1';
      const reached = new Set(edgesOf(space).flatMap((edge) => (losesFirst(edge) ? edge.to : [])));
      for (const index of reached) for (const { to } of space.edges(index)) reached.add(to);
      return Math.max(...[...reached].map((index) => localOf(space.state(index), 'p2').fields.store.x.length));
    };
    expect(['published', 'pull'].map(mostVersionsAfterLoss)).toEqual([1, 3]);
  });
});
