// Rowa.tla ends with their twins.
import { defineGoal, defineInvariant, INITIAL, type Property, type Scenario, type TxnId } from 'isolab';
import type { Coordinator } from './coordinator.js';
import { type Database, overlap } from './rules.js';

/** Section 5. A start message is a wait, and so is a site that refuses to give a snapshot. */
const nonBlocking = defineInvariant({
  id: 'non-blocking',
  summary: 'a transaction that has reached its site can take its snapshot at once',
  tla: 'NonBlocking',
  violation: ({ scenario, crashed, stopped, process }) =>
    Object.values(scenario.transactions).flatMap(({ id, at, after }) => {
      const hasReturned = (txn: TxnId): boolean => ['committed', 'aborted'].includes(String(process(txn).state));
      if (crashed.includes(at) || stopped.includes(id) || !after.every(hasReturned)) return [];
      const { state, context } = process<Coordinator>(id);
      if (state === 'starting') return `T${id} cannot begin until ${at} delivers its start message.`;
      const isRefused = state === 'ready' && !context.env.rules.mayOpen(process<Database>(at).context, context.session);
      return isRefused ? `T${id} cannot begin until ${at} commits more updates.` : [];
    }),
});

/** The transactions that a chain of `after` leads to from `txn`. */
const sessionBefore = (scenario: Scenario, txn: TxnId): TxnId[] =>
  scenario.transactions[txn].after.flatMap((earlier) => [earlier, ...sessionBefore(scenario, earlier)]);

/** Section 8, with `after` as the order of a session. */
const noInversion = defineInvariant({
  id: 'no-inversion',
  summary: 'no transaction reads a version older than one that its session has read or committed',
  permanent: true,
  tla: 'NoInversion',
  violation({ history, scenario }) {
    // The initial version comes first, at -1, and so does a write that is not committed.
    const age = (version: TxnId): number => history.findIndex(({ kind, txn }) => kind === 'c' && txn === version);
    for (const { txn, key, version } of history.filter((op) => op.kind === 'r')) {
      const session = sessionBefore(scenario, txn);
      for (const past of history.filter((op) => 'key' in op && op.key === key && session.includes(op.txn))) {
        const [verb, known] = past.kind === 'r' ? ['read', past.version] : ['committed', past.txn];
        if (age(version) < age(known))
          return `T${txn} reads ${key}${version}, although T${past.txn}, earlier in its session, ${verb} ${key}${known}.`;
      }
    }
    return undefined;
  },
});

/** Section 8's third condition. The distance is the number of updates committed between s_i and b_i. */
const staleAtMost = (id: string, k: number): Property =>
  defineInvariant({
    id,
    summary: `a snapshot misses at most ${k} of the updates committed before its transaction began`,
    realTime: true,
    permanent: true,
    tla: `StaleAtMost(${k})`,
    violation: ({ history, scenario, process }) =>
      scenario.txns.flatMap((txn) => {
        const { done, snapshot } = process<Coordinator>(txn).context;
        const begin = done === 0 ? 0 : history.findIndex((op) => op.txn === txn);
        const commits = history.slice(0, begin).flatMap((op) => (op.kind === 'c' ? op.txn : []));
        const missed = commits.filter((u) => scenario.transactions[u].writes.length > 0 && !snapshot.seen.includes(u));
        if (missed.length <= k) return [];
        return `The snapshot of T${txn} misses T${missed.join(' and T')}, committed before T${txn} began.`;
      }),
  });

const convergence = defineGoal({
  id: 'convergence',
  summary: 'the correct sites end with the same version of every key',
  tla: 'Convergence',
  violation({ scenario, crashed, process }) {
    const [first, ...others] = scenario.sites.filter((site) => !crashed.includes(site));
    return scenario.keys.flatMap((key) => {
      const at = (site: string): string => `${key}${process<Database>(site).context.store[key]}`;
      const other = others.find((site) => at(site) !== at(first));
      return other ? `${first} ends with ${at(first)} and ${other} with ${at(other)}.` : [];
    });
  },
});

/** Definition 3. Like the report, and unlike `strong-si`, it judges committed transactions only. */
const siSchedule = defineInvariant({
  id: 'si-schedule',
  summary: 'a committed transaction read the latest versions as of its begin, and overlaps no writer of its keys',
  realTime: true,
  permanent: true,
  tla: 'SiSchedule',
  violation({ history, scenario: { transactions } }) {
    const commitsBefore = (end: number): TxnId[] =>
      history.slice(0, end).flatMap((op) => (op.kind === 'c' ? op.txn : []));
    for (const [commit, { kind, txn }] of history.entries()) {
      if (kind !== 'c') continue;
      const earlier = commitsBefore(history.findIndex((op) => op.txn === txn));
      for (const { key, version } of history.filter((op) => op.kind === 'r').filter((op) => op.txn === txn)) {
        const latest = earlier.findLast((u) => transactions[u].writes.includes(key)) ?? INITIAL;
        if (version !== latest && version !== txn)
          return `T${txn} reads ${key}${version} and commits, although ${key}${latest} was the latest when it began.`;
      }
      const meanwhile = commitsBefore(commit).slice(earlier.length);
      const rival = meanwhile.find((u) => overlap(transactions[u].writes, transactions[txn].writes));
      if (rival) return `T${rival} commits while T${txn} runs, and both write the same key and commit.`;
    }
    return undefined;
  },
});

/** Section 8: an early abort takes only what certification would. */
const justifiedAborts = defineInvariant({
  id: 'justified-aborts',
  summary: 'a transaction aborts only if its snapshot misses a committed writer of a key that it writes',
  tla: 'JustifiedAborts',
  violation({ history, scenario: { transactions }, process }) {
    const endedBy = (end: 'c' | 'a'): TxnId[] => history.flatMap(({ kind, txn }) => (kind === end ? txn : []));
    return endedBy('a').flatMap((txn) => {
      const missed = endedBy('c').filter((u) => !process<Coordinator>(txn).context.snapshot.seen.includes(u));
      if (missed.some((u) => overlap(transactions[u].writes, transactions[txn].writes))) return [];
      return `T${txn} aborts, although its snapshot has every committed writer of the keys that it writes.`;
    });
  },
});

/** Section 8: the list of writesets need not grow for ever. */
const writesetsDropped = defineGoal({
  id: 'writesets-dropped',
  summary: 'the correct sites end with no writeset kept',
  tla: 'WritesetsDropped',
  violation: ({ scenario, crashed, process }) =>
    scenario.sites
      .filter((site) => !crashed.includes(site))
      .flatMap((site) => process<Database>(site).context.certified.map(({ txn }) => `${site} still lists T${txn}.`)),
});

const bounds = ['k-bound-0', 'k-bound', 'k-bound-2'].map(staleAtMost);
export const properties: readonly Property[] = [
  nonBlocking,
  noInversion,
  ...bounds,
  convergence,
  siSchedule,
  justifiedAborts,
  writesetsDropped,
];
