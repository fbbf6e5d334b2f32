import { defineConfig } from 'vitest/config';
import { alias } from './tools/sources.js';

/** These start browsers, servers or many commands. They run in CI, and wherever a path under test/ is named. */
const SLOW = [
  'test/web/*.browser.test.ts',
  'test/probe/{connections,model,tls}.test.ts',
  'test/examples/{jessy-python,percolator-js}.test.ts',
  'test/cli/{own-protocol,play,sweep}.test.ts',
  'test/{compare/tables,criteria/protocols,manual/bounds,manual/commands,simulate/command,soundness/sweep}.test.ts',
];
const runsSlow = process.env.ISOLAB_THOROUGH || process.argv.some((word) => word.startsWith('test/'));

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: runsSlow ? [] : SLOW,
    maxWorkers: '100%',
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
