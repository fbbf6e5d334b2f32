import { type ScenarioFile, scenario } from 'isolab';

const [X, Y, Z] = ['x', 'y', 'z'].map((key) => `r(${key}) w(${key})`);
/** Only the variants with coarse vectors look at partitions. */
const ONE_GROUP = { partitions: { P: ['x', 'y'] } };

export const scenarios: Readonly<Record<string, ScenarioFile>> = {
  'one-replica': scenario('Two updates race on one copy of a key', 'x:p1', `1@p1 ${X}; 2@p1 ${X}`),
  'two-replicas': scenario('Two updates race on two copies of a key', 'x:p1,p2', `1@p2 ${X}; 2@p1 ${X}`),
  'stale-read': scenario('An update may read from a replica that lags', 'x:p1,p2', `1@p1 ${X}; 2@p1>1 ${X}`),
  'stale-dependency': scenario(
    'A stale read of one key forces a stale read of another',
    'x:p1 y:p1,p2',
    `1@p1 ${Y}; 2@p1>1 r(y) ${X}; 3@p1>2 r(y) ${X}`,
  ),
  'lost-update': scenario(
    'Three updates in a row, while one replica lags',
    'x:p1 y:p2,p3',
    `1@p2 ${X} ${Y}; 2@p2>1 ${Y}; 3@p1>2 ${X}`,
  ),
  'blocked-query': scenario(
    'A query follows two updates, while one replica lags',
    'x:p1 y:p2,p3',
    `1@p2 ${X} ${Y}; 2@p2>1 ${Y}; a@p2>2 r(y) r(x)`,
  ),
  'foreign-commit': scenario(
    'A site commits an update that it only coordinates',
    'x:p1,p2 y:p3',
    `1@p1 ${X} ${Y}; 2@p2>1 ${Y}`,
  ),
  'atomic-pair': scenario('A query overlaps an update of two keys', 'x:p1 y:p2', `1@p1 ${X} ${Y}; a@p1 r(x) r(y)`),
  'half-conflict': scenario('Two updates conflict on one of two sites', 'x:p1 y:p2', `1@p1 ${X} ${Y}; 2@p2 ${Y}`),
  'late-commit': scenario('An update commits between the reads of a query', 'x:p1 y:p2', `1@p2 ${Y}; a@p1 r(x) r(y)`),
  'long-fork': scenario(
    'Two queries may see two updates in opposite orders',
    'x:p1 y:p2',
    `1@p1 ${X}; 2@p2 ${Y}; a@p1 r(x) r(y); b@p2 r(y) r(x)`,
  ),
  chain: scenario(
    'A dependency runs through three keys',
    'x:p1 y:p2 z:p3',
    `1@p1 ${X}; 2@p2>1 r(x) ${Y}; 3@p3>2 r(y) ${Z}; a@p1 r(x) r(z)`,
  ),
  'shared-site': scenario(
    'Two updates write different keys of one site',
    'x:p1 y:p1',
    `1@p1 ${X}; 2@p1 ${Y}`,
    ONE_GROUP,
  ),
  'group-and-query': scenario(
    'Two updates write different keys of one partition, and a query reads both',
    'x:p1 y:p1',
    `1@p1 ${X}; 2@p1 ${Y}; a@p1 r(x) r(y)`,
    ONE_GROUP,
  ),
  'group-and-update': scenario(
    'Two updates write different keys of one partition, and a third follows them',
    'x:p1 y:p1',
    `1@p1 ${X}; 2@p1 ${Y}; 3@p1>1,2 ${X}`,
    ONE_GROUP,
  ),
  'two-groups': scenario(
    'An update writes to two partitions, and a query reads all their keys',
    'x:p1 y:p1 z:p2',
    `1@p1 ${X} ${Z}; 2@p1>1 ${Y}; a@p2 r(y) r(z) r(x)`,
    ONE_GROUP,
  ),
  triangle: scenario(
    'Each pair of three updates shares one site',
    'x:p1 y:p2 z:p3',
    `1@p1 ${X} ${Y}; 2@p2 ${Y} ${Z}; 3@p3 ${Z} ${X}`,
  ),
  'crash-in-conflict': scenario(
    'Two updates race, and one of their two replicas may crash',
    'x:p1,p2',
    `1@p2 ${X}; 2@p1 ${X}`,
    { crashes: 1 },
  ),
  'crash-in-commit': scenario(
    'An update of two keys and a query, with a second replica of each key',
    'x:p1,p2 y:p2,p3',
    `1@p1 ${X} ${Y}; a@p3 r(y) r(x)`,
    { crashes: 1 },
  ),
  'crash-of-last-replica': scenario('The only replica of a key may crash', 'x:p1 y:p2', `1@p1 ${Y}; a@p1 r(x) r(y)`, {
    crashes: 1,
  }),
  'ring-of-three': scenario(
    'The long fork around three keys',
    'x:p1 y:p2 z:p3',
    `1@p1 ${X}; 2@p2 ${Y}; 3@p3 ${Z}; a@p1 r(x) r(y); b@p2 r(y) r(z); c@p3 r(z) r(x)`,
  ),
};
