import { type ScenarioFile, scenario } from 'isolab';

const [X, XY, XYZ] = ['x:p1,p2', 'x:p1,p2 y:p1,p2', 'x:p1,p2 y:p1,p2 z:p1,p2'];

export const scenarios: Readonly<Record<string, ScenarioFile>> = {
  'stale-read': scenario('A query follows an update, at another site', X, '1@p1 w(x); a@p2>1 r(x)'),
  'racing-read': scenario('A query overlaps an update at another site', X, '1@p1 w(x); a@p2 r(x)'),
  'two-writers': scenario('Two sites write one key', X, '1@p1 w(x); 2@p2 w(x)'),
  'write-skew': scenario('Each update reads the key that the other writes', XY, '1@p1 r(x) w(y); 2@p2 r(y) w(x)'),
  'moving-reader': scenario('A client reads at one site and then at another', X, '1@p1 w(x); a@p1 r(x); b@p2>a r(x)'),
  overwrite: scenario('Two updates of one key, one after the other', X, '1@p1 w(x); 2@p1>1 w(x)'),
  'two-behind': scenario('A query follows two updates', X, '1@p1 w(x); 2@p1>1 w(x); a@p2>2 r(x)'),
  'three-behind': scenario('A query follows three updates', X, '1@p1 w(x); 2@p1>1 w(x); 3@p1>2 w(x); a@p2>3 r(x)'),
  section5: scenario(
    'The example of section 5 and Figure 1',
    XYZ,
    '1@p2 r(y) w(x); 2@p1>1 r(z) w(x); 3@p1>2 r(x) w(z); 4@p2>3 r(x) r(z) w(y)',
  ),
  'causal-pair': scenario('A query overlaps two dependent updates', XY, '1@p1 w(x); 2@p1>1 r(x) w(y); a@p2 r(x) r(y)'),
  hole: scenario('A query overlaps two updates that do not conflict', XY, '1@p1 w(x); 2@p1 w(y); a@p2 r(x) r(y)'),
  'stale-writer': scenario('An update follows another of its key, at another site', X, '1@p1 w(x); 2@p2>1 r(x) w(x)'),
  doomed: scenario('An update goes on reading after a write that conflicts', XY, '1@p1 w(x); 2@p2 w(x) r(y)'),
  'site-down': scenario('A site may stop during two updates', X, '1@p1 w(x); 2@p1>1 w(x)', { crashes: 1 }),
};
