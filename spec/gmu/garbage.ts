// Garbage collection (section 4.6). In a round, a site reports once and collects once. So that runs end, there are only
// `params.rounds` rounds.
import { type Changes, recordOf, send } from 'isolab';
import type { Vector } from 'isolab/common';
import { action, guard, isBelow, mostRecentVC, type Replica } from './rules.js';
import type { LowerBound } from './types.js';

/** The entry-wise minimum. */
export const meet = (vectors: readonly Vector[]): Vector =>
  recordOf(Object.keys(vectors[0]), (site) => Math.min(...vectors.map((vector) => vector[site])));

/** Tells every site that lbVC is the minimum of these vectors. */
export function report({ env, lbVC }: Replica, vectors: readonly Vector[]): Changes<Replica> {
  const [vc, others] = [meet(vectors), env.scenario.sites.filter((site) => site !== env.site)];
  return { lbVC: { ...lbVC, [env.site]: vc }, effects: send<LowerBound>(others, { type: 'LowerBound', vc }) };
}

const MAX_ROUNDS = 100;

function roundsOf({ env }: Replica): number {
  const { rounds = 1 } = env.scenario.params;
  if (typeof rounds === 'number' && Number.isInteger(rounds) && rounds >= 0 && rounds <= MAX_ROUNDS) return rounds;
  throw new Error(`params.rounds: expected a whole number from 0 to ${MAX_ROUNDS}, found ${JSON.stringify(rounds)}`);
}

export const collector = {
  guards: {
    collectsGarbage: guard(({ env }) => env.rules.collectsGarbage),
    hasRoundLeft: guard((replica) => replica.collections < roundsOf(replica)),
    knowsEveryBound: guard(({ env, lbVC }) => Object.keys(lbVC).length === env.scenario.sites.length),
  },
  actions: {
    pin: action('Pin', ({ active }, { txn, vc }) => ({ active: { ...active, [txn]: vc } })),
    unpin: action('Unpin', ({ active }, { txn }) => {
      const { [txn]: _, ...others } = active;
      return { active: others };
    }),
    // The paper does not say what an idle site reports: here, where its next transaction would start.
    report: action((replica) => {
      const active = Object.values(replica.active);
      return report(replica, active.length > 0 ? active : [mostRecentVC(replica)]);
    }),
    // On unordered channels the report that arrives last need not be the newest, so glbVC can fall.
    noteBound: action('LowerBound', ({ lbVC }, { from, vc }) => ({ lbVC: { ...lbVC, [from]: vc } })),
    // As printed, except that the last entry of the log stays: transactions start from it.
    collect: action(({ store, cLog, lbVC }) => {
      const glbVC = meet(Object.values(lbVC));
      const detached = cLog.slice(0, -1).filter(({ vc }) => isBelow(vc, glbVC));
      const updated = detached.flatMap(({ keys }) => keys);
      const kept = recordOf(updated, (x) => store[x].filter((v) => !isBelow(v.vid, glbVC) || v === store[x].at(-1)));
      return { store: { ...store, ...kept }, cLog: cLog.filter((entry) => !detached.includes(entry)) };
    }),
    endRound: action(({ collections }) => ({ collections: collections + 1, lbVC: {} })),
  },
  region: {
    on: { Pin: { actions: 'pin' }, Unpin: { actions: 'unpin' }, LowerBound: { actions: 'noteBound' } },
    initial: 'off',
    states: {
      off: { always: { guard: 'collectsGarbage', target: 'collected' } },
      collected: { always: { guard: 'hasRoundLeft', target: 'due' } },
      due: { on: { Report: { target: 'reported', actions: 'report' } } },
      reported: {
        on: { Collect: { guard: 'knowsEveryBound', target: 'collected', actions: ['collect', 'endRound'] } },
      },
    },
  },
} as const;
