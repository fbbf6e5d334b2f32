// What the properties of the whole graph share.
import type { Edge, StateSpace } from '../state-space.js';

export type Edges = (from: number) => Edge[];

/** The graph is walked several times, so its edges are kept, in flat arrays that take little memory. */
export function storeEdges(space: StateSpace): Edges {
  const [starts, targets]: number[][] = [[0], []];
  const steps: Edge['step'][] = [];
  for (let from = 0; from < space.size; from++) {
    for (const { step, to } of space.edges(from)) {
      steps.push(step);
      targets.push(to);
    }
    starts.push(targets.length);
  }
  return (from) =>
    targets.slice(starts[from], starts[from + 1]).map((to, nth) => ({ step: steps[starts[from] + nth], to }));
}

/** Marks the fewest states such that no other `qualifies`, given the marks. */
export function markBackwards(size: number, qualifies: (state: number, marks: Uint8Array) => boolean): Uint8Array {
  const marks = new Uint8Array(size);
  // Most edges lead to a later state, so a few backward passes reach the fixed point.
  for (let isGrowing = true; isGrowing; ) {
    isGrowing = false;
    for (let state = size - 1; state >= 0; state--) {
      if (marks[state] || !qualifies(state, marks)) continue;
      marks[state] = 1;
      isGrowing = true;
    }
  }
  return marks;
}
