import { type ScenarioFile, scenario } from 'isolab';

const [X, Y] = ['x', 'y'].map((key) => `r(${key}) w(${key})`);
const APART = 'x:p1 y:p2';

export const scenarios: Readonly<Record<string, ScenarioFile>> = {
  'global-query': scenario('One query reads from two sites', APART, 'a@p1 r(x) r(y)'),
  'lost-update': scenario('Two updates race on two copies of a key', 'x:p1,p2', `1@p1 ${X}; 2@p2 ${X}`),
  'stale-read': scenario('A query follows an update, at another site', 'x:p1,p2', `1@p1 ${X}; a@p2>1 r(x)`),
  'back-to-back': scenario('An update follows another, at another site', 'x:p1,p2', `1@p1 ${X}; 2@p2>1 ${X}`),
  'atomic-pair': scenario('A query overlaps an update of two keys', APART, `1@p1 ${X} ${Y}; a@p1 r(x) r(y)`),
  'write-skew': scenario('Each update reads the key that the other writes', APART, `1@p1 r(y) ${X}; 2@p2 r(x) ${Y}`),
  'half-conflict': scenario('Two updates conflict on one of two sites', APART, `1@p1 ${X} ${Y}; 2@p2 ${Y}`),
  'blind-writes': scenario('Two updates write keys that they have not read', APART, '1@p1 w(x) r(y); 2@p2 w(x) w(y)'),
  'second-read': scenario('A query reads a remote key twice', 'x:p1,p2', `1@p1 ${X}; a@p3 r(x) r(x)`),
  commuting: scenario('Two transactions share a site and no key', 'x:p1 y:p1 z:p2', `1@p1 ${Y}; a@p1 r(x) r(z)`),
};
