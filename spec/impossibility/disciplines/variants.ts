// The ways to run a query. DisciplinesVariants.tla has their twins.
import { answer, INITIAL, override, type Variant } from 'isolab';
import { declared, declaredNoHold } from './declared.js';
import { action, replica, type rules } from './replica.js';

type Discipline = Variant<typeof rules>;

function design(summary: string, promises: string[], change?: Partial<Discipline>): Discipline {
  return { kind: 'design', summary, promises: ['nmsi', 'genuine', ...promises], ...change };
}

const abort = action('Validate', (_, { txn }) => ({ effects: answer(txn, 'abort') }));

export const variants: Record<string, Discipline> = {
  latest: design('a query reads the latest version of each key, as in Jessy', ['wait-free-queries']),
  retry: design('a query looks at its first key again, and starts over if that has changed', ['scons-b'], {
    rules: { validates: true },
    tla: { Validates: 'Yes' },
  }),
  abort: design('a query looks at its first key again, and aborts if that has changed', ['scons-b'], {
    basedOn: 'retry',
    overrides: [override(replica, { actions: { giveUp: abort } })],
    tla: { StartsOver: 'No' },
  }),
  oldest: design('a query reads the initial versions', ['scons-b', 'wait-free-queries'], {
    rules: { versionToRead: () => INITIAL },
    tla: { VersionToRead: 'InitialVersion' },
  }),
  'endless-updates': design('retry, beside updates that never run out and that the history leaves out', [], {
    basedOn: 'retry',
    overrides: [override(replica, { events: () => [{ type: 'Overwrite' }] })],
    tla: { EndlessUpdates: 'Yes' },
  }),
  declared,
  'declared-no-hold': declaredNoHold,
};
