// Section 8: a writeset may be dropped once no active transaction anywhere started before its certification.
// The subprotocol is ours. A Release visits the sites in turn, and waits at each until the writeset is unneeded there.
// The last site multicasts Collect, which the total order puts after the writesets of those transactions.
import { type Decision, multicast, type Override, override, send, type TxnId } from 'isolab';
import { announce } from 'isolab/common';
import { action, guard, replica } from './replica.js';
import type { Database } from './rules.js';
import type { Collect, Release, Writeset } from './types.js';
import { type RowaVariant, replication, variant } from './variants.js';

/** An entry with no keys marks the start of an active update in its delegate's list. A query needs no writeset. */
const isMark = ({ keys }: Writeset): boolean => keys.length === 0;

const markStart = action(({ env, certified }, { txn }) =>
  env.scenario.transactions[txn].writes.length > 0 ? { certified: [...certified, { txn, keys: [] }] } : {},
);

const announceAndRelease = action(({ env, certified }, { txn }, decision: Decision) => {
  const startsRound = decision === 'commit' && env.scenario.transactions[txn].at === env.site;
  return {
    certified: certified.filter((entry) => entry.txn !== txn || !isMark(entry)),
    effects: [
      announce(env, txn, decision),
      startsRound && send<Release>(env.scenario.sites[0], { type: 'Release', txn }),
    ],
  };
});

const isListed = ({ certified }: Database, txn: TxnId): boolean => certified.some((entry) => entry.txn === txn);

/** No active update here started before this site certified `txn`. */
function noMarkAhead({ certified }: Database, txn: TxnId): boolean {
  const first = certified.find((entry) => entry.txn === txn || isMark(entry));
  return !first || !isMark(first);
}

const releasingWhen = (...conditions: ((database: Database, txn: TxnId) => boolean)[]): Override =>
  override(replica, {
    guards: { mayRelease: guard((database, { txn }) => conditions.every((holds) => holds(database, txn))) },
  });

function collectingBy(tellAll: typeof multicast): Override {
  const passOn = action(({ env: { site, scenario } }, { txn }) => {
    const next = scenario.sites.at(scenario.sites.indexOf(site) + 1);
    if (next) return { effects: send<Release>(next, { type: 'Release', txn }) };
    return { effects: tellAll<Collect>(scenario.sites, { type: 'Collect', txn }) };
  });
  return override(replica, { actions: { passOn } });
}

/** A mark is no backlog: each writeset commits in the step that delivers it. */
const marking = override(replica, {
  actions: { markStart, announce: announceAndRelease },
  events: () => [],
  unfinished: () => undefined,
});

export const garbageCollection: Record<string, RowaVariant> = {
  'garbage-collection': variant('design', 'sites drop a writeset that no transaction can still miss (section 8)', {
    promises: ['si', 'writesets-dropped', ...replication],
    // A Release visits the sites in the order of their names.
    workload: { interchangeable: ['transactions', 'keys'] },
    overrides: [marking, releasingWhen(isListed, noMarkAhead), collectingBy(multicast)],
    tla: {
      ListAtStart: 'WithMark',
      ListAfter: 'WithoutMark',
      StateOf: 'AlwaysCurrent',
      OnDecision: 'StartRound',
      MayRelease: 'IsUnneeded',
      PassOn: 'ToNextSite',
      KeepsWritesets: 'No',
    },
  }),
  'collect-uncertified': variant('mutant', 'garbage-collection, but an idle site releases what it has yet to certify', {
    basedOn: 'garbage-collection',
    overrides: [releasingWhen(noMarkAhead)],
    tla: { MayRelease: 'NoMarkAhead' },
  }),
  'collect-active': variant('mutant', 'garbage-collection, but a site overlooks its active transactions', {
    basedOn: 'garbage-collection',
    overrides: [releasingWhen(isListed)],
    tla: { MayRelease: 'IsListed' },
  }),
  'collect-unordered': variant('mutant', 'garbage-collection, but Collect may overtake a writeset', {
    basedOn: 'garbage-collection',
    overrides: [collectingBy(send)],
    tla: { TellAll: 'InAnyOrder' },
  }),
};
