// The repairs, and the changes to the repaired protocol. GMUVariants.tla has their twins.
import { type Changes, override, recordOf, type Variant } from 'isolab';
import { covers, join, mutantsOf, type Vector, zero } from 'isolab/common';
import { coordinator, guard } from './coordinator.js';
import { meet, report } from './garbage.js';
import { replica } from './replica.js';
import { action, mostRecentVC, type Replica, type rules } from './rules.js';
import { lockTimeout } from './timeout.js';
import type { Decided, Version } from './types.js';
import { contendedClock, waitingLocks } from './waiting.js';

type GmuVariant = Variant<typeof rules>;
type Repair = Pick<GmuVariant, 'rules' | 'tla'>;

/** Two commits can share an entry, and an entry can be that of an update that aborts. */
const wait: Repair = {
  rules: { mayRead: (p, vc, i) => p.commitQueue.every((e) => e.vc[i] > Math.max(vc[i], mostRecentVC(p)[i])) },
  tla: { MayRead: 'QueueIsAhead' },
};
/** A read can skip a version because of another site's entry. */
const validation: Repair = { rules: { isValid: (vid, vc) => covers(vc, vid) }, tla: { IsValid: 'InEveryEntry' } };
/** Nothing would ever release the locks of a PREPARE that its own abort has overtaken. */
const prepare: Repair = { rules: { remembersAborts: true }, tla: { RemembersAborts: 'Yes' } };

function repaired(summary: string, leftOut?: Repair): GmuVariant {
  const both = (a: Repair, b: Repair): Repair => ({ rules: { ...a.rules, ...b.rules }, tla: { ...a.tla, ...b.tla } });
  const repairs = [wait, validation, prepare].filter((repair) => repair !== leftOut);
  return { kind: leftOut ? 'mutant' : 'repaired', summary, ...repairs.reduce(both) };
}

/** lbVC covers every vector that a later transaction can start from. */
const reportAll = action((p) =>
  report(p, [mostRecentVC(p), ...p.commitQueue.map(({ vc }) => vc), ...Object.values(p.active)]),
);

type Versions = readonly Version[];

/** A reader at glbVC needs the newest version that glbVC covers. An earlier round may have taken that one already. */
function snapshotAndLater(versions: Versions, glbVC: Vector, ifNone: Versions): Versions {
  const newest = versions.findLastIndex(({ vid }) => covers(glbVC, vid));
  return newest >= 0 ? versions.slice(newest) : ifNone;
}

const keepSnapshot = (ifNone: (versions: Versions) => Versions) =>
  action(({ store, cLog, lbVC }) => {
    const glbVC = meet(Object.values(lbVC));
    return {
      store: recordOf(Object.keys(store), (x) => snapshotAndLater(store[x], glbVC, ifNone(store[x]))),
      cLog: cLog.filter((entry) => !covers(glbVC, entry.vc) || entry === cLog.at(-1)),
    };
  });

const mutant = mutantsOf<typeof rules>('repaired');
const mergeIfQueued = ({ commitQueue, lastPrepVC }: Replica, { txn, vc }: Decided): Changes<Replica> =>
  commitQueue.some((entry) => entry.txn === txn) ? { lastPrepVC: join(lastPrepVC, vc) } : {};

export const variants: Record<string, GmuVariant> = {
  published: { kind: 'published', summary: 'Algorithms 1 to 4 as printed' },
  repaired: repaired('repairs the wait before a read, the validation, and a late PREPARE'),
  'no-wait-repair': repaired('a first read waits for the log, as printed, and not for the commit queue', wait),
  'no-validation-repair': repaired("validation compares only the site's own entry, as printed", validation),
  'no-prepare-repair': repaired('a PREPARE that comes after its abort is handled, as printed', prepare),

  'gc-published': {
    kind: 'published',
    summary: 'repaired, with garbage collection by the rule of section 4.6',
    basedOn: 'repaired',
    rules: { collectsGarbage: true },
    params: { rounds: 1 },
    tla: { CollectsGarbage: 'Yes' },
  },
  'gc-repaired': {
    kind: 'repaired',
    summary: "repaired, with garbage collection that keeps the bound's snapshot",
    basedOn: 'gc-published',
    // xactVC covers the entries that have left the log.
    rules: { maxVC: (visibleSet, xactVC) => join(xactVC, ...visibleSet) },
    overrides: [override(replica, { actions: { report: reportAll, collect: keepSnapshot((versions) => versions) } })],
    tla: { MaxOf: 'MaxWithOwn', OwnBound: 'BoundOfAll', IsGarbage: 'IsCovered', Survivors: 'SnapshotAndLater' },
  },
  'gc-keeps-last': {
    kind: 'mutant',
    summary: 'gc-repaired, but where the bound covers no version of a key, only the last one stays',
    basedOn: 'gc-repaired',
    overrides: [override(replica, { actions: { collect: keepSnapshot((versions) => versions.slice(-1)) } })],
    tla: { IfNoneCovered: 'OnlyLast' },
  },
  'timeout-published': {
    kind: 'published',
    summary: 'published, with locks that wait until the timeout of section 4.5',
    ...lockTimeout,
  },
  'timeout-repaired': {
    kind: 'repaired',
    summary: 'repaired, with locks that wait until the timeout of section 4.5',
    basedOn: 'repaired',
    ...lockTimeout,
  },
  'global-clock': {
    kind: 'design',
    summary: 'the non-genuine baseline of section 6: every site orders every update, on one scalar clock',
    promises: ['ser', 'eus', 'agreement', 'termination', 'wait-free-queries'],
    basedOn: 'repaired',
    rules: { writeReplicas: ({ sites }) => sites },
    tla: { WriteReplicas: 'EverySite' },
  },
  'waiting-locks': waitingLocks,
  'contended-clock': contendedClock,

  'writers-only-merge': mutant('only the replicas of written keys run Algorithm 4 line 18', {
    overrides: [override(replica, { actions: { mergeClock: action('Decided', mergeIfQueued) } })],
    tla: { MergedClock: 'MergedIfQueued' },
  }),
  'no-merge': mutant('drops Algorithm 4 line 18, so LastPrepVC never learns of a commit', {
    overrides: [override(replica, { actions: { mergeClock: action(() => ({})) } })],
    tla: { MergedClock: 'SameClock' },
  }),
  'shallow-vector': mutant('a commit vector is zero outside the replicas of the written keys', {
    rules: { inherited: (commitVC) => zero(Object.keys(commitVC)) },
    tla: { Inherited: 'ZeroVector' },
  }),
  'no-shared-locks': mutant('drops Algorithm 4 line 3, so the keys read are not locked', {
    rules: { sharedKeys: () => [] },
    tla: { SharedKeys: 'NoKeys' },
  }),
  'abort-stale-query': mutant('Algorithm 1 line 14 aborts on any stale read, also before the first write', {
    overrides: [override(coordinator, { guards: { isStaleAfterWrite: guard('ReadReturn', (_, { last }) => !last) } })],
    tla: { HasWritten: 'AnyTransaction' },
  }),
  'no-dequeue': mutant('drops Algorithm 4 line 26, so an aborted update stays in the commit queue', {
    overrides: [override(replica, { actions: { discard: action(() => ({})) } })],
    tla: { Discarded: 'SameQueue' },
  }),
  broadcast: mutant('the decision goes to every site', {
    rules: { audience: (_, { sites }) => sites },
    tla: { Audience: 'EverySite' },
  }),
};
