// A session is a chain of transactions that run one after another, so a layout's waits say which there can be.
import type { Workload } from '../model/compile-scenario.js';
import type { Layout } from './layouts.js';
import { groupings } from './programs.js';

/** With its sessions of two transactions or more, each in its order. */
export type SessionLayout = Layout & { readonly sessions?: readonly (readonly number[])[] };

function chainings({ at, after }: Layout, { stickySessions }: Workload): number[][][] {
  const earlier = (txn: number): number[] => after[txn].flatMap((other) => [other, ...earlier(other)]);
  const mayFollow = (txn: number, last: number): boolean =>
    earlier(txn).includes(last) && (!stickySessions || at[txn] === at[last]);
  const inOrder = [...at.keys()].sort((a, b) => earlier(a).length - earlier(b).length);
  return groupings(inOrder, mayFollow);
}

/** Each layout under every way of grouping its transactions into sessions, starting with none. */
export function withSessions(layouts: readonly Layout[], workload: Workload): SessionLayout[] {
  return layouts.flatMap((layout) =>
    chainings(layout, workload).map((chains) => ({ ...layout, sessions: chains.filter(({ length }) => length > 1) })),
  );
}
