// The theorems assume several things of a protocol. One that escapes a construction lacks one of them.
import { participants } from '../model/scenario.js';
import { clockOf } from '../model/seats.js';
import type { State } from '../model/state.js';
import type { System } from '../model/system.js';
import { nameOf, type Segment } from './segment.js';
import type { Swap } from './swap.js';

export const GIVES_UP = {
  genuine: 'genuineness',
  'partial-replication': 'partial replication',
  'interactive-transactions': 'interactive transactions',
  'wait-free-queries': 'wait-free queries',
  'obstruction-free': 'obstruction-free updates',
  'non-blocking-updates': 'updates that never wait for a query',
  'non-trivial': 'fresh reads',
  asynchrony: 'asynchrony',
} as const;

const EVERYWHERE = 'every site holds every key, so no two keys lie apart.';

export interface Escape {
  /** Absent if the failed check points to no assumption. */
  readonly givesUp?: keyof typeof GIVES_UP;
  readonly why: string;
}

/** Why `who` cannot go on while a transaction on other keys stands still. */
export function escapeByWaiting({ model, scenario }: System, { ledger }: State, who: string): Escape {
  const waiting = `${who} waits for steps of another transaction`;
  const stray = scenario.txns.find((txn) => ledger.progress[txn].strays.length > 0);
  if (stray) {
    const [site] = ledger.progress[stray].strays;
    return { givesUp: 'genuine', why: `${waiting}, and T${stray} involves ${site}, which holds none of its keys.` };
  }
  if (!model.protocol.workload.fullReplication) return { why: `${waiting}.` };
  return { givesUp: 'partial-replication', why: `${waiting}: ${EVERYWHERE}` };
}

function readsClock(system: System, segments: readonly Segment[]): boolean {
  const clock = clockOf(system);
  return segments.some(({ steps }) => steps.some(({ process }) => process === clock));
}

/** Why a swap was refused. */
export function escapeFrom(system: System, { first, second, shared, differing, after }: Swap): Escape {
  const { scenario, model, processes } = system;
  const both = `${nameOf(first)} and ${nameOf(second)}`;
  if (shared.length === 0) {
    if (!after && [first, second].every((segments) => readsClock(system, segments))) {
      const why = `${both} share no site, but both read clocks whose skew is bounded, and their readings fit one order only.`;
      return { givesUp: 'asynchrony', why };
    }
    const sign = after ? `${differing.join(', ')} can tell their order` : 'they replay in one order only';
    return { why: `${both} share no site, yet ${sign}.` };
  }
  const sharing = `${both} share ${shared.join(', ')}`;
  const visits = [...first, ...second]
    .flatMap(({ steps }) => steps)
    .map(({ process, event }) => ({
      type: event.type,
      txn: event.txn,
      site: processes.get(process)?.env.site ?? process,
    }))
    .filter(({ site }) => shared.includes(site));
  const stray = visits.find(({ txn, site }) => txn !== undefined && !participants(scenario, txn).includes(site));
  if (stray) {
    const why = `${sharing}: ${stray.site} takes the step ${stray.type} for T${stray.txn}, although it holds none of its keys.`;
    return { givesUp: 'genuine', why };
  }
  if (model.protocol.workload.fullReplication) {
    return { givesUp: 'partial-replication', why: `${sharing}: ${EVERYWHERE}` };
  }
  const unowned = visits.find(({ txn }) => txn === undefined);
  if (unowned)
    return { why: `${sharing}: ${unowned.site} takes the step ${unowned.type}, which names no transaction.` };
  return {
    givesUp: 'interactive-transactions',
    why: `${sharing}: a query goes there before its client asks for that key, so its keys must be known in advance.`,
  };
}
