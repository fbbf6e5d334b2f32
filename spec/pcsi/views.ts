// Sets of vector clocks (section V-B).
import { type Env, type Key, recordOf, type Scenario } from 'isolab';
import { covers, join, versionLogs as logs, type Vector } from 'isolab/common';
import type { Partition, View, Views } from './types.js';

/** `join`, without a copy where one of the two will do. */
const later = (a: Vector, b: Vector): Vector => (covers(a, b) ? a : covers(b, a) ? b : join(a, b));

/** Algorithm 4's `super`, for every partition that any of `views` mentions. */
export function merge(...views: readonly View[]): View {
  const merged: Record<Partition, Vector> = {};
  for (const view of views)
    for (const p of Object.keys(view)) merged[p] = Object.hasOwn(merged, p) ? later(view[p], merged[p]) : view[p];
  return merged;
}

export function restrict(view: View, keeps: (partition: Partition) => boolean): View {
  return recordOf(Object.keys(view).filter(keeps), (p) => view[p]);
}

export function versionsIn({ scenario }: Env, p: Partition, versions: logs.Versions): logs.Version[] {
  return Object.keys(versions).flatMap((key) => (scenario.partitionOf[key] === p ? [versions[key]] : []));
}

/** A view that does not mention a partition sees none of its updates. */
export function sees({ partitionOf }: Scenario, view: View, key: Key, version: logs.Version): boolean {
  return partitionOf[key] in view && logs.isVisible(version, view[partitionOf[key]]);
}

/** Raises `view` to see `versions`, whose partitions it must mention. */
export function including(env: Env, view: View, versions: logs.Versions): View {
  return recordOf(Object.keys(view), (p) => logs.seeing(view[p], versionsIn(env, p, versions)));
}

/** Sets the entry of each write's site to its number plus `offset`. As printed, this can lower the entry. */
export function stamped(env: Env, view: View, writes: logs.Versions, offset: number): View {
  return recordOf(Object.keys(view), (p) => {
    const [write] = versionsIn(env, p, writes);
    return write ? { ...view[p], [write.site]: write.seq + offset } : view[p];
  });
}

/** Whether the site has applied all that `snapshot` sees of its partitions. */
export function hasReached(views: Views, snapshot: View): boolean {
  return Object.keys(snapshot).every((p) => !(p in views) || covers(views[p][p], snapshot[p]));
}
