// Section 6.2: a vector may have one entry for a whole partition, if the updates to the partition are serialised as if
// it were one object. Here it is one: a read fetches it whole, and an update writes it whole. JessyVariants.tla has the twin.
import { INITIAL, override, recordOf, setOf, type Variant } from 'isolab';
import { mutantsOf, zero } from 'isolab/common';
import { action, cast, certify, replica } from './replica.js';
import type { rules } from './rules.js';

const partitionsOf: (typeof rules)['objectsOf'] = ({ partitionOf }, keys) => setOf(keys.map((key) => partitionOf[key]));

export const coarse: Variant<typeof rules> = {
  kind: 'design',
  summary: 'repaired, with each partition treated as one object, so that a vector has one entry for it',
  basedOn: 'repaired',
  rules: {
    objectsOf: partitionsOf,
    initialVector: (scenario) => zero(partitionsOf(scenario, scenario.keys)),
    initialVersion: (dv) => ({ writer: INITIAL, dv, contents: {} }),
    writerOf: (key, { contents }) => contents?.[key] ?? INITIAL,
    withContents(update, read, { transactions, partitionOf }) {
      const contents = recordOf(Object.keys(update.seen), (partition) => {
        const written = transactions[update.txn].writes.filter((key) => partitionOf[key] === partition);
        return { ...read[partition].contents, ...recordOf(written, () => update.txn) };
      });
      return { ...update, contents };
    },
    versionOf: (partition, { txn, dv, contents }) => ({ writer: txn, dv, contents: contents?.[partition] }),
  },
  tla: {
    ObjectHolding: 'PartitionHolding',
    InitialVersion: 'InitialWithContents',
    WriterOfKey: 'WriterInContents',
    WithContents: 'WithWholePartitions',
    VersionMadeBy: 'VersionWithContents',
  },
};

const certifyByKey = action('Certify', (context, { txn }) => {
  const { transactions } = context.env.scenario;
  const committed = context.committed.filter((rival) =>
    transactions[rival.txn].writes.some((key) => transactions[txn].writes.includes(key)),
  );
  return cast(context, certify({ ...context, committed }, txn));
});

export const coarseUnserialised: Variant<typeof rules> = mutantsOf<typeof rules>('coarse')(
  'coarse, but two updates of one partition conflict only if they write the same key',
  {
    overrides: [override(replica, { actions: { doCertify: certifyByKey } })],
    tla: { Rivals: 'PredecessorsOnSameKey' },
  },
);
