import { type ScenarioFile, scenario } from 'isolab';

const [XY, XZ_Y] = ['x:p1 y:p2', 'x:p1 z:p1 y:p2'];
const QUERIES = 'a@p0 r(x) r(y); b@p3 r(y) r(x)';
const FAULTS = { crashes: 1, timeouts: true };
const FIFO = { network: 'fifo' } as const;
const TWO_ROUNDS = { params: { rounds: 2 } };
const garbage = scenario(
  'A query needs a version older than its snapshot',
  'x:p1 y:p1',
  '1@p1 w(x); 2@p1>1 w(y); 3@p1>2 w(x); a@p1>2 r(y) r(x)',
);
const late = scenario('An abort overtakes its own PREPARE', XZ_Y, '1@p2 w(x) w(y); 2@p1 w(z) w(y)');
const deadlock = scenario('Two updates may each lock one copy of a key', 'x:p1,p2', '1@p1 w(x); 2@p2 w(x)', FIFO);

export const scenarios: Readonly<Record<string, ScenarioFile>> = {
  fig1: scenario('Figure 1: queries may disagree on the order', XY, `1@p1 r(x) w(x); 2@p2 r(y) w(y); ${QUERIES}`),
  fig2: scenario('Figure 2: a dependency fixes the order', XY, `1@p1 r(x) w(x); 2@p2>1 r(x) r(y) w(y); ${QUERIES}`),

  tie: scenario('A query begins between two tied commits', 'x:p1,p2 y:p1,p2', '1@p1 w(x); 2@p2 w(y); a@p1 r(y) r(y)'),
  'uneven-tie': scenario(
    'Two commits tie in one entry and differ in the other',
    XZ_Y,
    '1@p2 w(y); 2@p1>1 w(z); 3@p2>1 w(x) w(y); a@p1>2 r(x) r(x)',
  ),
  skip: scenario(
    'An update skips a version and then overwrites it',
    `${XZ_Y} u:p2`,
    '1@p2 r(y) w(y) w(z); 2@p2 w(u); 3@p1 r(x) r(y) w(y)',
  ),
  ghost: scenario('A query inherits the clock value of an aborted update', XY, '1@p2 w(x) w(y); 2@p1 w(y); a@p2 r(x)'),
  late,
  'late-fifo': { ...late, description: 'The updates of late, on FIFO channels', network: 'fifo' },
  'late-waiter': scenario(
    'An abort arrives while its PREPARE waits for a lock',
    'x:p1,p2 z:p1',
    '1@p1 w(x); 2@p2 w(x); 3@p1>1,2 w(z)',
    FIFO,
  ),
  garbage,
  'garbage-twice': { ...garbage, description: 'The transactions of garbage, with two rounds', ...TWO_ROUNDS },
  'stale-bound': scenario(
    'A lower bound may arrive after a newer one',
    XY,
    '1@p1 w(x); 2@p1>1 w(x) w(y); a@p1>1 r(x) r(x)',
    TWO_ROUNDS,
  ),
  'remote-garbage': scenario('A site collects while a remote query reads', XY, '1@p1 w(x) w(y); a@p2 r(y) r(x)'),
  'equal-vectors': scenario('A reader ties with its writer', XZ_Y, '1@p2 w(y); 2@p2>1 w(x) w(y); 3@p2>2 r(y) w(z)'),

  timeout: scenario('The vote may time out', 'x:p1', '1@p1 w(x); 2@p1>1 w(x)', { timeouts: true }),
  'coordinator-crash': scenario('A site that only coordinates may stop', 'x:p1 z:p1', '1@p2 w(x); 2@p1 w(z)', FAULTS),
  'replica-crash': scenario('One of two replicas may stop during a commit', 'x:p1,p2', '1@p1 w(x)', FAULTS),

  'long-fork': scenario('Queries overlap two updates', XY, '1@p1 w(x); 2@p2>1 w(y); a@p1>1 r(x) r(y); b@p2 r(x) r(y)'),
  'anti-dependency': scenario('One update overwrites a read', XY, '1@p1 r(y) w(x); 2@p2 w(y); a@p1 r(x) r(y)'),
  'write-skew': scenario('Each update reads what the other writes', XY, '1@p1 r(y) w(x); 2@p2 r(x) w(y)'),
  chain: scenario('An update reads one half of another', XY, '1@p2 w(x) w(y); 2@p1>1 r(x) w(x); a@p2 r(y) r(x)'),
  overwrite: scenario('An update overwrites one half of another', XY, '1@p2 w(x) w(y); 2@p1>1 w(x)'),
  reread: scenario('A query reads one key twice', 'x:p1', '1@p1 w(x); a@p1 r(x) r(x)'),
  retry: scenario('An update follows one that may abort', XY, '1@p1 w(x) w(y); 2@p2 w(y); 3@p1>1 w(x)'),
  rivals: scenario('Two updates write one key', 'x:p1', '1@p1 w(x); 2@p1 w(x)'),
  'hold-and-wait': scenario(
    'An update holds one lock and waits for another',
    'x:p1 y:p1',
    '1@p1 w(y); 2@p1 r(y) w(x); 3@p1 w(x)',
  ),
  deadlock,
  'deadlock-timeout': { ...deadlock, description: 'The updates of deadlock, with timeouts', timeouts: true },
  strangers: scenario('Two updates have no key in common', XY, '1@p1 w(x); 2@p2 w(y)'),
  bystander: scenario('One site has no part in an update', XY, '1@p1 w(x)'),
};
