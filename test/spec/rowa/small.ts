// Every small schedule, and every small execution of two replicas.
import { hasSiReplicas, isUpdate, SITES } from './replicas.js';
import { writersOf } from './schedules.js';

export const product = (lists) =>
  lists.reduce((tuples, list) => tuples.flatMap((tuple) => list.map((item) => [...tuple, item])), [[]]);

const subsets = (keys) => product(keys.map((key) => [[], [key]])).map((parts) => parts.flat());

const multisets = (items, size) =>
  size === 0 ? [[]] : items.flatMap((item, n) => multisets(items.slice(n), size - 1).map((rest) => [item, ...rest]));

const numbered = (txns) => txns.map((txn, n) => ({ ...txn, id: String(n + 1) }));

/** Every readset with every writeset, blind writes included. */
const programsOn = (keys) =>
  product([subsets(keys), subsets(keys)])
    .map(([keysRead, writes]) => ({ keysRead, writes }))
    .filter(({ keysRead, writes }) => keysRead.length + writes.length > 0);

/** The ways to give distinct times to a begin and some commits of each transaction, with the begin first. */
function timings(commitCounts) {
  const extend = (times, now) => {
    const unfinished = [...times.keys()].filter((n) => times[n].length <= commitCounts[n]);
    if (unfinished.length === 0) return [times];
    return unfinished.flatMap((n) => extend(times.with(n, [...times[n], now]), now + 1));
  };
  return extend(
    commitCounts.map(() => []),
    0,
  );
}

/**
 * For each set of transactions, its schedules. Left out are those with a read of a version that commits after the
 * reader's begin, as none of them is GSI.
 */
export function* schedulesByWorkload(transactions, keys) {
  const times = timings(Array(transactions).fill(1));
  for (const programs of multisets(programsOn(keys), transactions)) {
    yield times.flatMap((timing) => {
      const txns = numbered(programs).map((txn, n) => ({ ...txn, begin: timing[n][0], commit: timing[n][1] }));
      const readable = (txn, key) =>
        writersOf(txns, key).flatMap(({ id, commit }) => (commit < txn.begin ? [[key, id]] : []));
      const withReads = (txn) =>
        product(txn.keysRead.map((key) => readable(txn, key))).map((reads) => ({
          ...txn,
          reads: Object.fromEntries(reads),
        }));
      return product(txns.map(withReads));
    });
  }
}

/** Either site may be the first to commit an update. No definition looks at a query's commit, so it comes at once. */
function timed(txn, [begin, first, second]) {
  if (!isUpdate(txn)) return [{ ...txn, begin, commits: { [txn.at]: begin + 0.5 } }];
  return [SITES, SITES.toReversed()].map(([one, other]) => ({
    ...txn,
    begin,
    commits: { [one]: first, [other]: second },
  }));
}

/** With exactly these numbers of updates and queries. Of two that differ only by swapping the sites, one may be left out. */
export function* executions(updates, queries, keys) {
  const placed = product([programsOn(keys), SITES]).map(([program, at]) => ({ ...program, at }));
  const times = timings([...Array(updates).fill(2), ...Array(queries).fill(0)]);
  const kinds = [
    multisets(placed.filter(isUpdate), updates),
    multisets(
      placed.filter((txn) => !isUpdate(txn)),
      queries,
    ),
  ];
  for (const txns of product(kinds).map((parts) => numbered(parts.flat()))) {
    if (2 * txns.filter(({ at }) => at === SITES[0]).length < txns.length) continue;
    for (const timing of times) yield* product(txns.map((txn, n) => timed(txn, timing[n]))).filter(hasSiReplicas);
  }
}
