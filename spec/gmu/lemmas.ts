// The lemmas of section 5. GMUInvariants.tla has their twins.
import type { Addressed, Message, Operation, Property, TxnId, View } from 'isolab';
import { defineInvariant, INITIAL } from 'isolab';
import { covers, join, type Vector } from 'isolab/common';
import { type Coordinator, finalCommitVC, hasWritten } from './coordinator.js';
import { canLock, PREPARES, prepareVC, validate } from './replica.js';
import { isBelow, type Replica } from './rules.js';
import type { Prepare, ReadReturn, Vote, Waiting } from './types.js';

type Access = Extract<Operation, { key: string }>;
type Order = (earlier: Vector, later: Vector) => boolean;

const isAtMost: Order = (earlier, later) => covers(later, earlier);

export function show(vector: Vector): string {
  const entries = Object.entries(vector).map(([site, count]) => `${site}: ${count}`);
  return `[${entries.join(', ')}]`;
}

const ofType = <M extends Message>(messages: readonly Message[], ...types: M['type'][]): M[] =>
  messages.filter((message): message is M => types.includes(message.type));

/** A coordinator forgets T.VC after its last read, so this judges each reply while it is on its way. */
function readsAboveVector({ inFlight, process }: View): string[] {
  return ofType<Addressed<ReadReturn>>(inFlight, 'ReadReturn').flatMap(({ txn, writer, vc, last }) => {
    const reader = process<Coordinator>(txn).context;
    // A read that aborts is no dependency (section 5.2).
    if (writer === INITIAL || (!last && hasWritten(reader))) return [];
    const [written, after] = [process<Coordinator>(writer).context.commitVC, join(reader.xactVC, vc)];
    if (covers(after, written)) return [];
    return `T${txn} is about to read from T${writer}, which commits with ${show(written)}, and will then have ${show(after)}.`;
  });
}

/** The vector that an update gets if this PREPARE is handled now, as its last, and all its votes are yes. */
function commitVCAfter(prepare: Addressed<Prepare | Waiting>, { inFlight, process }: View): Vector | undefined {
  const [{ state, context }, site] = [process<Coordinator>(prepare.txn), process<Replica>(prepare.to).context];
  const votes = ofType<Addressed<Vote>>(inFlight, 'Vote').filter(({ txn, yes }) => txn === prepare.txn && yes);
  const isLast = context.awaited.every((p) => p === prepare.to || votes.some(({ from }) => from === p));
  if (!(state === 'preparing' && isLast && canLock(site, prepare) && validate(site, prepare))) return undefined;
  const commitVC = join(context.commitVC, prepareVC(site, prepare), ...votes.map(({ vc }) => vc));
  return finalCommitVC({ ...context, commitVC });
}

/** Only its PREPAREs still hold the vector that an update had after its reads, so this judges it before the last of them. */
function lemmaOnCommit(id: string, tla: string, order: Order, summary: string): Property {
  const violation = (view: View): string[] =>
    ofType<Addressed<Prepare | Waiting>>(view.unblocked, ...PREPARES).flatMap((prepare) => {
      const [{ txn, to, vc }, commitVC] = [prepare, commitVCAfter(prepare, view)];
      if (!commitVC || order(vc, commitVC)) return [];
      return `T${txn} has ${show(vc)} before its commit. If ${to} now casts the last vote, it commits with ${show(commitVC)}.`;
    });
  return defineInvariant({ id, summary, tla, violation });
}

/** How `b` depends on `a`, another transaction's access to its key: the kind, and in words. */
function dependency(a: Access, b: Access, commits: readonly TxnId[]): readonly string[] {
  if (b.kind === 'r') return b.version === a.txn ? ['read', `T${b.txn} reads ${b.key} from T${a.txn}`] : [];
  if (commits.indexOf(a.kind === 'r' ? a.version : a.txn) >= commits.indexOf(b.txn)) return [];
  if (a.kind === 'w') return ['write', `T${b.txn} writes ${b.key} after T${a.txn}`];
  return ['anti', `T${b.txn} overwrites the version of ${a.key} that T${a.txn} reads`];
}

/** Among committed updates, commit vectors are in `order` along every dependency of one kind. */
function lemma(id: string, tla: string, kind: string, order: Order, summary: string): Property {
  const violation = ({ history, scenario, process }: View): string | undefined => {
    const commits = history.flatMap((op) => (op.kind === 'c' ? op.txn : []));
    const updates = commits.filter((txn) => scenario.transactions[txn].writes.length > 0);
    const accesses = history.filter((op): op is Access => 'key' in op && updates.includes(op.txn));
    for (const a of accesses) {
      for (const b of accesses.filter(({ key, txn }) => key === a.key && txn !== a.txn)) {
        const [found, edge] = dependency(a, b, commits);
        const [first, second] = [a, b].map(({ txn }) => process<Coordinator>(txn).context.commitVC);
        if (found === kind && !order(first, second))
          return `${edge}, but T${a.txn} commits with ${show(first)} and T${b.txn} with ${show(second)}.`;
      }
    }
    return undefined;
  };
  return defineInvariant({ id, summary, tla, permanent: true, violation });
}

export const lemmas: readonly Property[] = [
  defineInvariant({
    id: 'lemma-5.1',
    summary: "after a read, a transaction's vector is at least the commit vector of the version's writer",
    tla: 'Lemma51',
    violation: readsAboveVector,
  }),
  lemmaOnCommit('lemma-5.2', 'Lemma52', isBelow, "an update's commit vector is above the vector that it had before"),
  lemmaOnCommit(
    'lemma-5.2-weak',
    'WeakLemma52',
    isAtMost,
    "an update's commit vector is at least the one it had before",
  ),
  lemma('lemma-5.3', 'Lemma53', 'read', isBelow, 'commit vectors grow strictly along read dependencies'),
  lemma('lemma-5.3-weak', 'WeakLemma53', 'read', isAtMost, 'commit vectors never shrink along read dependencies'),
  lemma('lemma-5.4', 'Lemma54', 'write', isBelow, 'commit vectors grow strictly along write dependencies'),
  lemma('lemma-5.6', 'Lemma56', 'anti', isBelow, 'commit vectors grow strictly along anti-dependencies'),
];
