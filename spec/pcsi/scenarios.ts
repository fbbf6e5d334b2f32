import { type ScenarioFile, scenario } from 'isolab';

const FIGURE_PLACEMENT = 'x:p1,p3 z:p1,p2,p3 y:p2,p4';
const CHAIN = '1@p1 w(x); 2@p2>1 r(x) w(y); 3@p2>2 r(y) w(z)';
const [X, PAIR] = ['r(x) w(x)', '1@p1 w(x) w(y)'];
const X_WITH_Y = { partitions: { P: ['x', 'y'] } };
const X_WITH_Z = { partitions: { P: ['x', 'z'] } };

// Section V-A gives every site a partition, so some scenarios place a key that nothing accesses.
export const scenarios: Readonly<Record<string, ScenarioFile>> = {
  race: scenario('Two updates race on one key', 'x:p1,p2', `1@p1 ${X}; 2@p2 ${X}`),
  'remote-write': scenario('An update writes a local and a remote partition', 'x:p1 y:p2', `${PAIR}; a@p1>1 r(x) r(y)`),
  figure1: scenario(
    'A dependency runs through a partition that the reader does not store',
    FIGURE_PLACEMENT,
    `${CHAIN}; a@p3>3 r(x) r(z)`,
  ),
  figure2: scenario(
    'A query reads the ends of a chain remotely and its middle locally',
    FIGURE_PLACEMENT,
    `${CHAIN}; a@p4>3 r(x) r(y) r(z)`,
  ),
  figure3: scenario(
    'A query reads one half of an update remotely and the other locally',
    'x:p1,p2 y:p1,p3',
    `${PAIR}; a@p3 r(x) r(y)`,
  ),
  'two-remote-snapshots': scenario(
    'A query takes the snapshots of two partitions from two sites',
    'x:p1,p2 y:p1,p2 z:p3',
    `${PAIR}; a@p3 r(x) r(y)`,
  ),
  'stale-view': scenario(
    'A site remembers an old vector of a remote partition, and a query needs a newer one',
    'x:p1 y:p2 z:p2',
    '1@p1 r(y) w(x); 2@p2>1 w(y) w(z); a@p1>2 r(y) r(z)',
  ),
  starvation: scenario(
    'A site remembers an old vector of a remote partition, and an update writes there',
    'x:p1 y:p2',
    '1@p1 r(y) w(x); 2@p1>1 r(y) w(y); 3@p1>2 r(y) w(y)',
  ),
  'lost-dependency': scenario(
    'An update reads one half of another remotely',
    'x:p1 y:p1,p3 z:p2,p3',
    `${PAIR}; 2@p2 r(x) w(z); a@p3 r(z) r(y)`,
  ),
  'number-gap': scenario(
    'A site commits while an earlier number of its own is with a remote update',
    'x:p1 y:p1 z:p2',
    `1@p2 ${X}; 2@p1 w(y); 3@p1 ${X}`,
    X_WITH_Y,
  ),
  'number-cycle': scenario(
    'A remote update comes to depend on the holder of the next number',
    'x:p1,p3 y:p1,p3 z:p1,p2',
    '1@p2 r(z) w(x); 2@p1 w(y) w(z)',
    X_WITH_Y,
  ),
  'remote-writers': scenario(
    'One site writes a remote partition twice',
    'x:p1 z:p1 y:p1 u:p2',
    '1@p2 w(x) w(y); 2@p2>1 w(z) w(u); a@p2>2 r(u) r(x) r(y)',
    X_WITH_Z,
  ),
  'incomparable-clocks': scenario(
    "A site's clock is ahead of an update's dependencies in one entry and behind in another",
    'x:p1,p2 y:p1,p2 z:p2,p1',
    '1@p1 w(x); 2@p1>1 r(x) w(y); 3@p2>2 w(z); a@p2>3 r(x) r(y)',
    X_WITH_Z,
  ),
  'three-rivals': scenario('Three updates race on one copy of a key', 'x:p1', `1@p1 ${X}; 2@p1 ${X}; 3@p1 ${X}`),
  overtaking: scenario(
    'Three updates of one key can reach its other replica in any order',
    'x:p1,p2',
    '1@p1 w(x); 2@p1>1 w(x); 3@p1>2 w(x)',
  ),
  'distant-cause': scenario(
    'An update depends on one from a site that stores none of its keys',
    'x:p1,p3 y:p2 z:p2,p3',
    CHAIN,
  ),
  'chain-in-partition': scenario(
    'A dependency runs between two keys of one partition',
    'x:p1,p2 y:p1,p2 z:p2,p3',
    `${CHAIN}; a@p3>3 r(x) r(z)`,
    X_WITH_Y,
  ),
};
