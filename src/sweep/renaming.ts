// What a sweep leaves out on the protocol's word: other namings of a scenario, and other orders of its replicas.
import type { NameKind, Workload } from '../model/compile-scenario.js';
import type { Scenario, ScenarioFile } from '../model/scenario.js';
import { listedAs, listedIds } from '../model/sessions.js';

export type Assumption = NameKind | 'equalReplicas';

export function assumptionsOf({ interchangeable = [], equalReplicas }: Workload): Assumption[] {
  return [...interchangeable, ...(equalReplicas ? (['equalReplicas'] as const) : [])];
}

/** A scenario under other names, with the new name of each old one. */
export interface Twin {
  readonly file: ScenarioFile;
  readonly txn: (id: string) => string;
  readonly key: (key: string) => string;
}

/** Reversing swaps every two names, and rotating moves the middle one too. */
function moved(names: readonly string[], turn: number): (name: string) => string {
  const images = turn % 2 === 0 ? names.toReversed() : [...names.slice(1), names[0]];
  return (name) => images[names.indexOf(name)] ?? name;
}

function txnRenaming({ txns, transactions }: Scenario, assumed: readonly Assumption[], turn: number): Twin['txn'] {
  if (assumed.includes('transactions')) {
    const rename = moved(txns, turn);
    return (id) => String(txns.indexOf(rename(id)) + 1);
  }
  if (!assumed.includes('queries')) return (id) => id;
  // The queries get numbers, ahead of the updates, which keep their order.
  const isQuery = (id: string): boolean => transactions[id].writes.length === 0;
  const order = [...txns.filter(isQuery).reverse(), ...txns.filter((id) => !isQuery(id))];
  return (id) => String(order.indexOf(id) + 1);
}

/** One of the scenarios that `scenario` stands for if `assumed` is true. `turn` picks among them. */
export function twinOf(scenario: Scenario, assumed: readonly Assumption[], turn: number): Twin {
  const { file } = scenario;
  const txn = txnRenaming(scenario, assumed, turn);
  const key = moved(assumed.includes('keys') ? scenario.keys : [], turn);
  const site = moved(assumed.includes('sites') ? scenario.sites : [], turn);
  const placement = scenario.keys.map((name) => {
    const replicas = file.placement[name].map(site);
    return [key(name), assumed.includes('equalReplicas') ? replicas.reverse() : replicas];
  });
  const transactions = Object.entries(file.transactions).map(([id, { at, ops, after, ...rest }]) => [
    txn(id),
    { ...rest, at: site(at), ops: ops.replace(/(?<=\()\w+/g, key), ...(after && { after: after.map(txn) }) },
  ]);
  const partitions = Object.entries(file.partitions ?? {}).map(([name, members]) => [name, members.map(key)]);
  const renamed = {
    placement: Object.fromEntries(placement),
    ...(file.partitions && { partitions: Object.fromEntries(partitions) }),
    transactions: Object.fromEntries(transactions),
  };
  return { file: listedAs({ ...file, ...renamed }, listedIds(file).map(txn)), txn, key };
}
