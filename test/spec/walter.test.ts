import { describe, expect, test } from 'vitest';
import walter from '../../spec/walter/index.js';
import { check, defineInvariant, outcomes, scenario } from '../../src/index.js';
import { Embedded } from '../../src/tla/embedded/embedded.js';
import { expectMirror, modelOf, protocolSuite } from '../support/protocol-suite.js';
import { needTlc } from '../support/tools.js';

protocolSuite(walter, { small: 'race' });

describe('walter as published', () => {
  const variant = 'published';
  const threeReplicas = (f) => scenario('', 'x:p2,p1,p3', '1@p1 w(x)', { params: { f } });

  function isAlwaysDurableAt(copies, f) {
    const enough = defineInvariant({
      id: 'enough',
      summary: '',
      violation({ scenario, inFlight, process }) {
        const holders = scenario.sites.filter((site) => process(site).context.store.x.length > 1);
        const isSafe = holders.length >= copies && holders.includes('p2');
        return inFlight.some(({ type }) => type === 'Durable') && !isSafe ? 'too few copies' : undefined;
      },
    });
    const options = { variant, scenario: threeReplicas(f), criteria: ['enough'] };
    return check({ ...walter, properties: [enough] }, options).verdict === 'holds';
  }

  test.for([0, 1, 2, 3])('with f = %i a durable write is at f + 1 replicas, or at all', (f) => {
    expect(isAlwaysDurableAt(Math.min(f + 1, 3), f)).toBe(true);
    // The origin and the preferred site are two already.
    expect(isAlwaysDurableAt(3, f)).toBe(f >= 2);
  });

  test('f must be a whole number', () =>
    expect(() => check(walter, { variant, scenario: threeReplicas(-1) })).toThrow('params.f: expected a whole number'));

  test('has the long fork', () =>
    expect(outcomes(walter, { variant, scenario: 'long-fork' }).outcomes).toContain(
      '1: c ; 2: c ; a: x1 y0 c ; b: y2 x0 c',
    ));

  test.for([
    ['no-merge', 'third-site'],
    ['any-replicas', 'remote-read'],
  ])('%s holds on %s, so neither rule does the work of the other', ([variant, scenario]) =>
    expect(check(walter, { variant, scenario }).verdict).toBe('holds'),
  );

  test('the mirror is equal under the embedded checker', () =>
    expectMirror(modelOf(walter, 'remote-read', variant), new Embedded()));

  test('the mirror is equal under TLC when a client stops', (context) => {
    const stopping = scenario('', 'x:p1 y:p2', '1@p1 r(y) w(x)', { faults: { clients: 1 } });
    return expectMirror(modelOf(walter, stopping, variant), needTlc(context));
  });
});
