// The invariant on which section V-E rests its argument. Pcsi.tla has its twin.
import { defineInvariant, INITIAL, type Key, type View as Observed, type TxnId } from 'isolab';
import type { versionLogs as logs } from 'isolab/common';
import type { Replica } from './replica.js';
import { sees } from './views.js';

type Write = logs.Version & { readonly key: Key };

/** The committed writes, with their timestamps. Each is in a version log, or in a message on its way to one. */
function knownWrites({ scenario, process, inFlight }: Observed): Write[] {
  const stores = scenario.sites.flatMap((site) => Object.entries(process<Replica>(site).context.store));
  const stored = stores.flatMap(([key, log]) => log.map((version) => ({ ...version, key })));
  const carried = inFlight.flatMap((message) => Object.entries((message as { writes?: logs.Versions }).writes ?? {}));
  const sent = carried.map(([key, version]) => ({ ...version, key }));
  return [...stored, ...sent].filter(({ writer }) => writer !== INITIAL);
}

/** Why a snapshot that sees `later` must see `earlier`, if it must (section I). Longer chains follow link by link. */
function tie({ history, scenario }: Observed, earlier: TxnId, later: TxnId): string | undefined {
  if (earlier === later) return `T${later} wrote both`;
  if (history.some((op) => op.kind === 'r' && op.txn === later && op.version === earlier))
    return `T${later} read from T${earlier}`;
  const commitOf = (txn: TxnId): number => history.findIndex((op) => op.kind === 'c' && op.txn === txn);
  const key = scenario.transactions[later].writes.find((x) => scenario.transactions[earlier].writes.includes(x));
  return key && commitOf(earlier) < commitOf(later) ? `T${later} wrote ${key} after T${earlier}` : undefined;
}

function violation(observed: Observed): string | undefined {
  const [{ scenario, process }, writes] = [observed, knownWrites(observed)];
  for (const site of scenario.sites) {
    for (const [p, view] of Object.entries(process<Replica>(site).context.views)) {
      const isSeen = (write: Write): boolean => sees(scenario, view, write.key, write);
      for (const seen of writes.filter(isSeen)) {
        for (const missed of writes.filter((write) => !isSeen(write))) {
          const reason = tie(observed, missed.writer, seen.writer);
          const versions = `${seen.key}${seen.writer} but not ${missed.key}${missed.writer}`;
          if (reason) return `The dependency view of ${p} at ${site} sees ${versions}, although ${reason}.`;
        }
      }
    }
  }
  return undefined;
}

export const consistentViews = defineInvariant({
  id: 'consistent-views',
  summary: 'every dependency view is an atomic and causal snapshot (section V-E)',
  tla: 'ConsistentViews',
  violation,
});
