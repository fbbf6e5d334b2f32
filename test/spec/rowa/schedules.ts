// Sections 2 to 4 of the ROWA report, definition by definition, with no use of isolab's criteria.
// A schedule is a list of committed transactions, each with `reads` (a writer for each key), `writes`, `begin` and `commit`.
import { formatHistory } from '../../../src/history/format.js';
import { INITIAL } from '../../../src/history/history.js';
import { parseHistory } from '../../../src/history/parse.js';

export const meet = (some, others) => some.some((key) => others.includes(key));
export const readSet = (txn) => Object.keys(txn.reads);
export const pairsOf = (txns) => txns.flatMap((i) => txns.filter((j) => j !== i).map((j) => [i, j]));

const INITIAL_WRITER = { id: INITIAL, commit: -1 };
export const writersOf = (schedule, key) => [INITIAL_WRITER, ...schedule.filter(({ writes }) => writes.includes(key))];

/** Definition 2 as printed, under which every version that commits after `time` is a latest one too. */
export function latestAsPrinted(schedule, key, time) {
  const writers = writersOf(schedule, key);
  return writers.filter((p) => !writers.some((k) => p.commit < k.commit && k.commit <= time));
}

/** Definition 2 as we read it. */
export const latest = (schedule, key, time) => latestAsPrinted(schedule, key, time).filter((p) => p.commit <= time);

export const readsSnapshot = (schedule, txn, time, latestVersions = latest) =>
  readSet(txn).every((key) => latestVersions(schedule, key, time).some(({ id }) => id === txn.reads[key]));

export const isImpacted = (schedule, txn, time) =>
  schedule.some((other) => time < other.commit && other.commit < txn.commit && meet(other.writes, txn.writes));

/** Definition 3. */
export const isSi = (schedule, latestVersions = latest) =>
  schedule.every(
    (txn) => readsSnapshot(schedule, txn, txn.begin, latestVersions) && !isImpacted(schedule, txn, txn.begin),
  );

/** The values that Definition 5 allows for s_i, one from each stretch between two commits. */
export const snapshotTimes = (schedule, txn) =>
  [INITIAL_WRITER, ...schedule]
    .map(({ commit }) => commit + 0.25)
    .filter((time) => time <= txn.begin && readsSnapshot(schedule, txn, time) && !isImpacted(schedule, txn, time));

/** Definition 5. */
export const isGsi = (schedule) => schedule.every((txn) => snapshotTimes(schedule, txn).length > 0);

// Definitions 4 and 6. Two schedules of the same transactions meet a condition if they give the same list here.
export const firstCondition = (schedule) =>
  pairsOf(schedule).flatMap(([i, j]) => (meet(i.writes, j.writes) ? i.commit < j.commit : []));
export const secondCondition = (schedule, startOf) =>
  pairsOf(schedule).flatMap(([i, j]) => (meet(i.writes, readSet(j)) ? i.commit < startOf(j) : []));

/** Section 2: histories of the same transactions are equivalent if they have the same reads. */
export const readsOf = (schedule) => JSON.stringify(schedule.map(({ reads }) => reads));

export function scheduleOf(text) {
  const history = parseHistory(text);
  return [...new Set(history.map(({ txn }) => txn))].sort().map((id) => {
    const own = (kind) => history.filter((op) => op.txn === id && op.kind === kind);
    return {
      id,
      reads: Object.fromEntries(own('r').map(({ key, version }) => [key, version])),
      writes: own('w').map(({ key }) => key),
      begin: history.findIndex(({ txn }) => txn === id),
      commit: history.indexOf(own('c')[0]),
    };
  });
}

/** A transaction's reads and writes stand together, at its begin. */
export function historyOf(schedule) {
  const events = schedule.flatMap(({ id: txn, reads, writes, begin, commit }) => [
    ...Object.entries(reads).map(([key, version]) => [begin, { kind: 'r', txn, key, version }]),
    ...writes.map((key) => [begin, { kind: 'w', txn, key }]),
    [commit, { kind: 'c', txn }],
  ]);
  return events.sort(([a], [b]) => a - b).map(([, op]) => op);
}

export const textOf = (schedule) => formatHistory(historyOf(schedule));
