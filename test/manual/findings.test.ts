// The findings say that TLC finds the same violations. Its record must then have each that a command shows.
import { expect, test } from 'vitest';
import { bundledProtocol } from '../../src/index.js';
import { defaultVariant, promisesOf } from '../../src/model/protocol.js';
import { readRecords, recordedModel } from '../../tools/tlc-record.js';
import { blocksOf } from './pages.js';

const commands = blocksOf('docs/findings.md').flatMap(({ lines }) => lines);
// The page excepts the properties that TLC does not judge.
const checks = commands.filter((line) => line.startsWith('isolab check') && !/never-wait|conflicts-wait/.test(line));

test.for(checks)('TLC has confirmed: %s', async (line) => {
  const option = (name) => new RegExp(`--${name} (\\S+)`).exec(line)?.[1];
  const protocol = await bundledProtocol(line.split(' ')[2]);
  const variant = option('variant') ?? defaultVariant(protocol);
  const asked = (option('criteria')?.split(',') ?? promisesOf(protocol, variant)).filter((id) => id !== 'non-trivial');
  const claims = protocol.claims.filter((claim) => claim.variant === variant && claim.scenario === option('scenario'));
  const records = readRecords(protocol);
  const byTlc = Object.assign({}, ...claims.map((claim) => records[recordedModel(protocol, claim).name].verdicts));

  expect(asked.map((id) => byTlc[id])).toContain('violated');
  if (option('criteria')) expect(asked.filter((id) => !byTlc[id])).toEqual([]);
});
