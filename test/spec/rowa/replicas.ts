// Sections 5 to 7 of the ROWA report: what two SI replicas can do under Assumptions 1 and 2, whatever the protocol.
// An execution is a list of transactions, each with its delegate `at`, its `begin` there, and its `commits` by site.
// A remote copy has no reads, so nothing is lost by letting it begin just before it commits.
import { latest, meet, pairsOf } from './schedules.js';

export const SITES = ['p1', 'p2'];
export const isUpdate = ({ writes }) => writes.length > 0;

const firstCommit = ({ commits }) => Math.min(...Object.values(commits));

/** The rule of first committer wins, which Assumption 2 asks of each site. */
export const hasSiReplicas = (execution) =>
  pairsOf(execution).every(
    ([i, j]) => !meet(i.writes, j.writes) || !(i.begin < j.commits[i.at] && j.commits[i.at] < i.commits[i.at]),
  );

/** Definition 7. By Assumption 2, a transaction reads the latest versions at its delegate. */
export function oneCopy(execution) {
  return execution.map((txn) => {
    const local = execution.map(({ id, writes, commits }) => ({ id, writes, commit: commits[txn.at] }));
    const reads = Object.fromEntries(txn.keysRead.map((key) => [key, latest(local, key, txn.begin)[0].id]));
    return { id: txn.id, reads, writes: txn.writes, begin: txn.begin, commit: firstCommit(txn) };
  });
}

const inOneOrder = ([i, j]) => new Set(SITES.map((site) => i.commits[site] < j.commits[site])).size === 1;

export const assumption3 = (execution) =>
  pairsOf(execution.filter(isUpdate))
    .filter(([i, j]) => meet(i.writes, j.writes))
    .every(inOneOrder);

export const assumption4 = (execution) =>
  pairsOf(execution).every(
    ([i, j]) => !meet(j.writes, i.keysRead) || firstCommit(j) > i.begin || j.commits[i.at] < i.begin,
  );

/** A query commits at one site only, so it has no order to keep. */
export const assumption5 = (execution) => pairsOf(execution.filter(isUpdate)).every(inOneOrder);

/** `programs` is like `1@p1 r(y) w(x); …`. In `order`, `b1` is a begin, and `c1@p2` a commit at a site. */
export function executionOf(programs, order) {
  const events = order.split(' ');
  return programs.split('; ').map((program) => {
    const [, id, at] = program.match(/^(\w+)@(\w+)/);
    const keys = (pattern) => Array.from(program.matchAll(pattern), ([, key]) => key);
    const commits = SITES.map((site) => [site, events.indexOf(`c${id}@${site}`)]).filter(([, time]) => time >= 0);
    const [keysRead, writes] = [keys(/r\((\w)\)/g), keys(/w\((\w)\)/g)];
    return { id, at, keysRead, writes, begin: events.indexOf(`b${id}`), commits: Object.fromEntries(commits) };
  });
}
