import { type ScenarioFile, scenario } from 'isolab';

export const scenarios: Readonly<Record<string, ScenarioFile>> = {
  race: scenario('A fast and a slow commit race on one key', 'x:p1,p2', '1@p1 r(x) w(x); 2@p2 r(x) w(x)'),
  'crossed-locks': scenario('Two slow commits lock the same two keys', 'x:p1 y:p2', '1@p1 w(x) w(y); 2@p2 w(y) w(x)'),
  'remote-read': scenario(
    "A query reads an update's remote key before the update may have arrived there",
    'x:p1 y:p2',
    '1@p1 w(x) w(y); a@p1>1 r(x) r(y)',
  ),
  'long-fork': scenario(
    'Two queries may see two updates in opposite orders',
    'x:p1 y:p2',
    '1@p1 w(x); 2@p2 w(y); a@p1>1 r(x) r(y); b@p2>2 r(y) r(x)',
  ),
  bystander: scenario(
    'An update follows one that its site had applied but that it did not read',
    'x:p1,p2 y:p2,p3',
    '1@p1 w(x); a@p2>1 r(x); 2@p2>a w(y); b@p3>2 r(x) r(y)',
  ),
  'third-site': scenario(
    'A third site reads an update from a preferred site, while another replica could make it durable',
    'x:p1,p3 y:p2,p1',
    '1@p1 w(x) w(y); a@p3>1 r(x) r(y)',
    { params: { f: 0 } },
  ),
  overwritten: scenario(
    "A site reads a remote key that it has written, and that the key's preferred site may have overwritten",
    'x:p1,p3 y:p2',
    '1@p1 r(y) w(x) w(y); 2@p2 r(y) w(y); a@p1 r(x) r(y)',
    { params: { f: 0 } },
  ),
};
