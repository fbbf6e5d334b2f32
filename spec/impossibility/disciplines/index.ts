// The least protocol that the impossibility proofs speak of, with one step for each update and each read.
// That makes their scenarios small enough to search freely. Its variants are the ways to run a query.
import { type Claim, defineInvariant, defineProtocol, INITIAL, type Protocol, scenario } from 'isolab';
import { coordinator } from './coordinator.js';
import { freshSnapshot } from './declared.js';
import { replica, rules } from './replica.js';
import { flippableScenario, fourQueries, lateCommit } from './scenarios.js';
import { variants } from './variants.js';

/** Theorem 2's cycle. Unlike `mon` it needs no real time, and no two of its four queries break it alone. */
const noRing = defineInvariant({
  id: 'no-ring',
  summary: 'not every query misses the update of its first key and sees that of its second',
  permanent: true,
  tla: 'NoRing',
  violation({ history, scenario: { txns, transactions } }) {
    const queries = txns.filter((txn) => transactions[txn].writes.length === 0);
    const isLink = (txn: string): boolean => {
      const reads = history.flatMap((op) => (op.kind === 'r' && op.txn === txn ? op.version : []));
      return reads.length === 2 && reads[0] === INITIAL && reads[1] !== INITIAL;
    };
    if (queries.length < 2 || !queries.every(isLink)) return undefined;
    return 'Every query misses the update of its first key and sees that of its second.';
  },
});

const [WAIT_FREE, NON_TRIVIAL] = ['wait-free-queries', 'non-trivial'];
const claims: readonly Claim[] = [
  { variant: 'latest', scenario: 'late-commit', holds: ['nmsi', 'scons-b', 'mon'], violated: ['scons-a', 'si'] },
  {
    variant: 'latest',
    scenario: 'flippable',
    holds: ['nmsi', 'genuine', WAIT_FREE, NON_TRIVIAL],
    violated: ['scons-b'],
  },
  { variant: 'latest', scenario: 'four-queries', holds: ['nmsi', 'genuine'], violated: ['no-ring'] },
  // With finitely many updates, a retrying query does commit once they run out.
  { variant: 'retry', scenario: 'flippable', holds: ['scons-b', 'si', 'genuine', WAIT_FREE, NON_TRIVIAL] },
  {
    variant: 'endless-updates',
    scenario: 'lone-query',
    violated: [WAIT_FREE, 'termination'],
    reachable: ['a: x0 y0 c'],
  },
  { variant: 'abort', scenario: 'flippable', holds: ['scons-b', 'genuine', 'termination'], violated: [WAIT_FREE] },
  { variant: 'oldest', scenario: 'flippable', holds: ['scons-b', 'genuine', WAIT_FREE], violated: [NON_TRIVIAL] },
  // Section 8. The price of snapshot isolation is that an update waits for a query.
  ...['late-commit', 'flippable', 'two-queries'].map((scenario) => ({
    variant: 'declared',
    scenario,
    holds: ['si', 'scons', 'mon', 'genuine', WAIT_FREE, 'obstruction-free', 'fresh-snapshot', 'queries-never-wait'],
    violated: ['only-write-conflicts-wait-weak', NON_TRIVIAL],
  })),
  {
    variant: 'declared-no-hold',
    scenario: 'flippable',
    holds: ['scons-a', 'genuine', 'only-write-conflicts-wait'],
    violated: ['scons-b', 'fresh-snapshot'],
  },
  { variant: 'declared-no-hold', scenario: 'two-queries', holds: ['scons-a'], violated: ['mon', 'no-ring'] },
];

const disciplines: Protocol = defineProtocol({
  name: 'disciplines',
  summary: 'Single-key updates and two-key queries, for the impossibility proofs',
  choices: ['The whole model is ours: an update is one step, and a query travels from site to site.'],
  roles: { replica, coordinator },
  rules,
  workload: { blindWrites: false },
  variants,
  promises: ['nmsi', 'genuine'],
  properties: [noRing, freshSnapshot],
  scenarios: {
    'late-commit': lateCommit,
    flippable: flippableScenario(4),
    'four-queries': fourQueries,
    'two-queries': scenario(
      'The long fork around two keys',
      'x:p1 y:p2',
      '1@p1 r(x) w(x); 2@p2 r(y) w(y); a@p1 r(x) r(y); b@p2 r(y) r(x)',
    ),
    'lone-query': scenario('One query, and no update that the history records', 'x:p1 y:p2', 'a@p1 r(x) r(y)'),
  },
  claims,
  tla: { module: 'Disciplines', variants: 'DisciplinesVariants' },
});

export default disciplines;
