// How each construction ends on each bundled protocol, for `isolab verify`.
import type { ConstructionName } from './constructions.js';

/** `completes`: the protocol has the run that breaks the criterion. Otherwise, the assumption that it lacks. */
export type Ending =
  | 'completes'
  | 'asynchrony'
  | 'genuine'
  | 'interactive-transactions'
  | 'non-blocking-updates'
  | 'non-trivial'
  | 'obstruction-free'
  | 'partial-replication'
  | 'wait-free-queries';
type Endings = Readonly<Record<ConstructionName, Ending>>;

const always = (ending: Ending): Endings => ({ 'four-query': ending, flippable: ending, 'scons-a': ending });

/** Its query reads both keys before it shows either. */
const VALIDATING: Endings = { ...always('interactive-transactions'), flippable: 'wait-free-queries' };

/** With no variant, the default one. */
export const claims: readonly { readonly protocol: string; readonly variant?: string; readonly endings: Endings }[] = [
  { protocol: 'jessy', endings: always('completes') },
  { protocol: 'jessy', variant: 'published', endings: always('completes') },
  { protocol: 'jessy', variant: 'oldest-read', endings: { ...always('non-trivial'), flippable: 'obstruction-free' } },
  { protocol: 'jessy', variant: 'broadcast', endings: always('genuine') },
  { protocol: 'gmu', endings: always('completes') },
  { protocol: 'gmu', variant: 'global-clock', endings: always('genuine') },
  { protocol: 'rr', endings: always('completes') },
  { protocol: 'rowa', endings: always('partial-replication') },
  { protocol: 'csi', endings: always('partial-replication') },
  { protocol: 'pcsi', endings: { ...always('interactive-transactions'), flippable: 'completes' } },
  { protocol: 'pstore', endings: { ...always('wait-free-queries'), 'scons-a': 'completes' } },
  { protocol: 'walter', endings: always('genuine') },
  { protocol: 'walter', variant: 'published', endings: always('genuine') },
  { protocol: 'serrano', endings: always('genuine') },
  { protocol: 'sipre', endings: always('genuine') },
  { protocol: 'sipre', variant: 'declared-keys', endings: always('genuine') },
  { protocol: 'twopc', endings: { ...always('obstruction-free'), 'scons-a': 'completes' } },
  { protocol: 'percolator', endings: always('genuine') },
  { protocol: 'postgres', endings: always('genuine') },
  { protocol: 'ramp', endings: { ...always('interactive-transactions'), flippable: 'completes' } },
  { protocol: 'spanner', endings: always('asynchrony') },
  { protocol: 'tapir', endings: { ...always('wait-free-queries'), 'scons-a': 'completes' } },
  { protocol: 'cockroach', endings: { ...always('completes'), 'four-query': 'asynchrony' } },
  { protocol: 'disciplines', endings: always('completes') },
  { protocol: 'disciplines', variant: 'retry', endings: VALIDATING },
  { protocol: 'disciplines', variant: 'abort', endings: VALIDATING },
  { protocol: 'disciplines', variant: 'oldest', endings: always('non-trivial') },
  {
    protocol: 'disciplines',
    variant: 'declared',
    endings: { ...always('interactive-transactions'), flippable: 'non-blocking-updates' },
  },
  {
    protocol: 'disciplines',
    variant: 'declared-no-hold',
    endings: { ...always('interactive-transactions'), flippable: 'completes' },
  },
];
