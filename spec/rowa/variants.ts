// The report's other protocols, our designs, and their mutants. RowaVariants.tla has their twins.
// What the report only sketches has a file each: readsets, weak voting, early abort and garbage collection.
import { decide, multicast, override, send, type Variant } from 'isolab';
import { coordinator, action as coordinatorAction } from './coordinator.js';
import { action, guard, hasHole, replica } from './replica.js';
import type { rules } from './rules.js';
import type { Ack, Start } from './types.js';

export type RowaVariant = Variant<typeof rules>;
type Change = Omit<RowaVariant, 'kind' | 'summary'>;

/** What every variant promises. One that is known to miss its level still names it, so that `check` shows why. */
export const replication = ['agreement', 'termination', 'convergence', 'wait-free-queries'] as const;

export const variant = (kind: Variant['kind'], summary: string, change?: Change): RowaVariant => ({
  kind,
  summary,
  ...change,
});

/** The snapshot comes when the delegate delivers the start message. */
const requestSnapshot = coordinatorAction(({ env }, { txn }) => ({
  effects: multicast<Start>(env.scenario.sites, { type: 'Start', txn }),
}));

const acceptAndDate = action('Deliver', ({ certified }, { txn, keys }) => ({
  certified: [...certified, { txn, keys }],
  effects: decide(txn, 'commit'),
}));

/** A site acknowledges its commits, and makes one more only if that leaves every other site at most k behind. */
function leadOf(k: number, bound: string): Change {
  const mayAdvance = guard(({ applied, acked }) => Object.values(acked).every((count) => applied.length < count + k));
  const acknowledge = action(({ applied, acked }, { txn }) => ({
    effects: send<Ack>(Object.keys(acked), { type: 'Ack', txn, count: applied.length }),
  }));
  const overrides = [override(replica, { guards: { mayAdvance }, actions: { acknowledge } })];
  const tla = { MayAdvance: `LeadsBy${k}`, Acknowledge: 'SendAck' };
  return { promises: ['si', bound, ...replication], overrides, tla };
}

export const variants: Record<string, RowaVariant> = {
  'total-order': variant('published', 'every site commits in delivery order (Assumption 5)'),
  'blocking-start': variant('published', 'a transaction waits for its start message, in total order (section 6)', {
    promises: ['strong-si', 'no-inversion', ...replication],
    overrides: [override(coordinator, { actions: { requestSnapshot } })],
    tla: { SendsStart: 'Yes' },
  }),
  'conflict-order': variant('published', 'only conflicting writesets commit in delivery order (Assumption 3)', {
    overrides: [override(replica, { guards: { commitsLater: () => true } })],
    tla: { CommitsLater: 'Yes' },
  }),
  'hole-blocking': variant('published', 'conflict-order, but nothing begins at a site with a hole (section 8)', {
    basedOn: 'conflict-order',
    rules: { mayOpen: (database) => !hasHole(database) },
    tla: { MayOpen: 'HasNoHole' },
  }),
  'hole-blocking-retimed': variant('design', 'hole-blocking, with each commit dated at its first certification', {
    basedOn: 'hole-blocking',
    overrides: [override(replica, { actions: { accept: acceptAndDate } })],
    tla: { OnAccept: 'DateCommit' },
  }),
  'strong-session': variant('design', 'a transaction waits until its site has all that its session has seen', {
    promises: ['si', 'no-inversion', ...replication],
    rules: { sessionOf: ({ after }) => after, mayOpen: ({ applied }, seen) => seen.every((t) => applied.includes(t)) },
    tla: { SessionOf: 'ByAfter', MayOpen: 'CoversSession' },
  }),
  'k-bound': variant('design', 'our design: no site is more than k = 1 commits ahead of another', leadOf(1, 'k-bound')),
  'k-bound-2': variant('design', 'our design, with k = 2', leadOf(2, 'k-bound-2')),
  'late-begin': variant('mutant', 'blocking-start, with the begin dated at the delegate', {
    basedOn: 'blocking-start',
    promises: ['strong-si', 'k-bound-0', ...replication],
    overrides: [override(replica, { actions: { recordRemoteBegin: action(() => ({})) } })],
    tla: { RecordRemoteBegin: 'RecordNothing' },
  }),
  'certify-readset': variant('mutant', 'total-order, certifying the readset in place of the writeset', {
    rules: { certifiedKeys: ({ reads }) => reads },
    tla: { CertifiedKeys: 'KeysRead' },
  }),
  'any-order': variant('mutant', 'conflict-order, but conflicting writesets too commit in any order', {
    basedOn: 'conflict-order',
    promises: replication,
    rules: { mustFollow: () => false },
    tla: { MustFollow: 'AnyOrder' },
  }),
};
