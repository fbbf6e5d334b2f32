import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import jessy from '../../spec/jessy/index.js';
import { arbitraryScenario } from '../../src/explore/arbitrary-scenario.js';
import { checkExhaustively, explore, outcomesOf } from '../../src/explore/exhaustive.js';
import { findProperties } from '../../src/explore/properties/index.js';
import { formatScenario } from '../../src/model/shorthand.js';
import { localOf } from '../../src/model/state.js';
import { System } from '../../src/model/system.js';
import { modelOf, protocolSuite } from '../support/protocol-suite.js';

protocolSuite(jessy, { small: 'one-replica' });

describe('section 6.2', () => {
  const outcomes = (scenario, variant) => {
    const found = outcomesOf(modelOf(jessy, scenario, variant));
    expect(found.complete).toBe(true);
    return found.outcomes;
  };
  const generated = (bounds, numRuns) => fc.sample(arbitraryScenario(jessy.workload, bounds), { seed: 1, numRuns });
  const thorough = Boolean(process.env.ISOLAB_THOROUGH);

  /** The vectors that p1 ever stores, as text. */
  function vectors(scenario, variant) {
    const found = new Set();
    explore(new System(modelOf(jessy, scenario, variant)), {}, (space, index, isFinal) => {
      if (!isFinal) return false;
      for (const { dv } of Object.values(localOf(space.state(index), 'p1').snapshot.context.store).flat())
        found.add(Object.entries(dv).join(' '));
      return false;
    });
    return [...found].sort();
  }

  test('a sparse vector has no zeros, and a coarse one has an entry for each partition', () => {
    expect(vectors('shared-site', 'repaired')).toEqual(['x,0 y,0', 'x,0 y,1', 'x,1 y,0']);
    expect(vectors('shared-site', 'sparse')).toEqual(['', 'x,1', 'y,1']);
    expect(vectors('shared-site', 'coarse')).toEqual(['P,0', 'P,1', 'P,2']);
  });

  const named = [
    'stale-dependency',
    'atomic-pair',
    'half-conflict',
    'chain',
    ...(thorough ? ['lost-update', 'long-fork'] : []),
  ];
  const ungrouped = [
    ...named.map((name) => jessy.scenarios[name]),
    ...generated({ transactions: thorough ? 3 : 2, keys: 2, sites: 2 }, thorough ? 30 : 8),
  ];
  test.for(['sparse', 'coarse'])('without partitions, %s has the outcomes of repaired', (variant) => {
    for (const scenario of ungrouped)
      expect(outcomes(scenario, variant), formatScenario(scenario)).toEqual(outcomes(scenario, 'repaired'));
  });

  test.for(['coarse', 'conflict-queue'])('%s keeps every promise when two keys share their sites', (variant) => {
    const scenarios = generated({ transactions: 3, keys: 3, sites: 2 }, 400).filter(
      ({ placement }) => placement.x && placement.y,
    );
    expect(scenarios.length).toBeGreaterThan(40);
    for (const { placement, transactions } of scenarios.slice(0, thorough ? 20 : 3)) {
      const scenario = { placement: { ...placement, y: placement.x }, transactions, partitions: { P: ['x', 'y'] } };
      const { verdict } = checkExhaustively(modelOf(jessy, scenario, variant), findProperties(jessy, jessy.promises));
      expect(verdict, formatScenario(scenario)).toBe('holds');
    }
  });
});
