// coord(T): executes one transaction (Algorithm 1, lines 11-25) and submits it (Algorithm 2, lines 4-7).
import { type Client, isQuery, type Key, multicast, recordOf, send, transactionOf } from 'isolab';
import { defineClient } from 'isolab/common';
import { entry, type JessyEnv } from './rules.js';
import type { Deliver, ReadReply, ReadRequest, Snapshot, Update } from './types.js';

interface Coordinator extends Client {
  readonly env: JessyEnv;
  readonly snapshot: Snapshot;
}

function updateOf({ env, snapshot }: Coordinator): Update {
  const [{ rules, scenario }, { id, reads, writes }] = [env, transactionOf({ env })];
  const written = rules.objectsOf(scenario, writes);
  const inherited = rules.objectsOf(scenario, reads).map((x) => rules.inherited(x, snapshot[x]));
  const seen = recordOf(written, (x) => entry(snapshot[x].dv, x));
  return rules.withContents({ txn: id, dv: rules.vectorOf(inherited, written), seen }, snapshot, scenario);
}

const objectOf = ({ rules, scenario }: JessyEnv, key: Key): string => rules.objectsOf(scenario, [key])[0];

export const coordinator = defineClient<Coordinator, ReadReply>({
  context: { snapshot: {} },
  // Algorithm 1, line 17.
  read: ({ env, done, snapshot }, key) =>
    send<ReadRequest>(env.scenario.placement[key], {
      type: 'ReadRequest',
      txn: env.self,
      op: done,
      key: objectOf(env, key),
      snapshot,
    }),
  // Algorithm 1, lines 18-19.
  receive: ({ env, snapshot }, { version }, key) => ({
    writer: env.rules.writerOf(key, version),
    snapshot: { ...snapshot, [objectOf(env, key)]: version },
  }),
  // outcome(T) is true at once if T writes nothing.
  commitsAtOnce: isQuery,
  // Algorithm 2, line 7.
  submit(context) {
    const { rules, scenario, self: txn } = context.env;
    return multicast<Deliver>(rules.writeReplicas(scenario, txn), { type: 'Deliver', txn, update: updateOf(context) });
  },
});
