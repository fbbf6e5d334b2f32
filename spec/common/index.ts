// `isolab/common`: what protocols share. Whatever is exported here is kept working.

export { announce } from './announce.js';
export { type BroadcastSi, defineBroadcastSi } from './broadcast-si/index.js';
export { claimsOf } from './claims.js';
export {
  type ClientParts,
  type ClientSteps,
  clientParts,
  type Decided,
  defineClient,
  endings,
  finishRead,
  ownEvents,
  toEnding,
} from './client.js';
export { askTime, awaitAllClocks, awaitOwnClock, clock, skewOf } from './clock.js';
export { mutantsOf } from './mutants.js';
export { nearestReplicas, sendOrCall } from './nearby.js';
export { countOf, retriesOf } from './params.js';
export * as resolvers from './resolvers.js';
export { covers, increment, join, type Vector, zero } from './vector.js';
export * as versionLogs from './version-logs.js';
export { type VoteCollector, voteParts, votingStates } from './votes.js';
