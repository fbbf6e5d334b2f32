// The pull of Algorithm 6. The paper names it and gives no code, so whom a site asks, and for what, is our reading.
import { override, recordOf, send, type Variant } from 'isolab';
import { zero } from 'isolab/common';
import { promisesWhenPulling } from './claims.js';
import { action, type Replica, replica } from './replica.js';
import type { rules } from './rules.js';
import type { Buffered, Pull, Pulled, Update, View } from './types.js';
import { merge, restrict, sees, stamped } from './views.js';

/** What the two tests of Algorithm 6 ask of this site's partitions. */
function neededFor({ env, views }: Replica, { writes, dependencies }: Update): View {
  const zeros = recordOf(Object.keys(dependencies), () => zero(env.scenario.sites));
  return restrict(merge(dependencies, stamped(env, zeros, writes, -1)), (p) => p in views);
}

/** Asks, once, each site that issued a missing number. The update waits as a message from this site to itself. */
const bufferAndPull = action('Propagate', (site, { txn, writes, dependencies }) => {
  const { env, views } = site;
  const needed = neededFor(site, { txn, writes, dependencies });
  const reached = recordOf(Object.keys(needed), (p) => views[p][p]);
  const issuers = env.scenario.sites.filter(
    (issuer) => issuer !== env.site && Object.keys(needed).some((p) => reached[p][issuer] < needed[p][issuer]),
  );
  return {
    effects: [
      send<Buffered>(env.site, { type: 'Buffered', txn, writes, dependencies }),
      send<Pull>(issuers, { type: 'Pull', txn, reached, needed }),
    ],
  };
});

/** Sends those of the wanted updates that this site has. Their own sites still propagate them all. */
const answerPull = action('Pull', ({ env: { scenario, site }, commitLog }, { from, reached, needed }) => {
  const isWanted = ({ writes }: Update): boolean =>
    Object.entries(writes).some(
      ([x, version]) =>
        version.site === site && sees(scenario, needed, x, version) && !sees(scenario, reached, x, version),
    );
  const logged = scenario.txns.filter((txn) => Object.hasOwn(commitLog, txn)).map((txn) => commitLog[txn]);
  return { effects: logged.filter(isWanted).map((update) => send<Pulled>(from, { type: 'Pulled', ...update })) };
});

export const pulling = {
  rules: { pulls: true },
  overrides: [override(replica, { actions: { bufferAndPull, answerPull } })],
  mayWait: ['ReadRequest', 'Propagate', 'Buffered', 'Pulled'],
  promises: promisesWhenPulling,
  tla: { Pulls: 'Yes' },
} satisfies Partial<Variant<typeof rules>>;
