// The findings name the variants that fail inside each swept bound. Each needs a failing scenario that is inside it.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkExhaustively } from '../../src/explore/exhaustive.js';
import { findProperties } from '../../src/explore/properties/index.js';
import { bundledProtocol } from '../../src/index.js';
import { promisesOf, variantOf, workloadOf } from '../../src/model/protocol.js';
import { parseScenarioLine } from '../../src/model/shorthand.js';

/** For the variants whose claimed scenarios lie outside. A sweep found each. */
const FOUND = {
  gmu: [
    'x:p1 | 1@p1 w(x); a@p2 r(x)',
    'x:p1 y:p1 | 1@p2 w(y); 2@p1 r(x) w(x); 3@p2 w(x)',
    'x:p1 y:p2 z:p2 | 1@p1 r(x) w(y); 2@p2 w(x) w(z)',
  ],
  pcsi: [
    'x:p1 | 1@p1 w(x); a@p2 r(x)',
    'x:p1 y:p1 | 1@p1 w(x) w(y); a@p2 r(x) r(y)',
    'x:p1 y:p1 | 1@p2 w(x); 2@p1 w(y); 3@p1 r(x) w(x) | partition P={x,y}',
  ],
  tapir: ['x:p1 y:p1 | 1@p1 r(x) w(y); 2@p1 w(x) r(y)', 'x:p1 y:p1 | 1@p1 w(x) w(y); a@p1 r(x) r(y)'],
};

const namesIn = (cell) => Array.from(cell.matchAll(/`(.*?)`/g), ([, name]) => name);
const section = readFileSync('docs/findings.md', 'utf8').split('### Whole bounds')[1].split('###')[0];
const CELLS = Array.from(section.matchAll(/^\| `(\w+)` \| `(.*?)` \|(.*)/gm)).flatMap(([, name, options, rest]) =>
  namesIn(rest).map((variant) => [name, variant, options]),
);

function isInside(file, options) {
  const most = (flag, usual) => Number(new RegExp(`--${flag} (\\d)`).exec(options)?.[1] ?? usual);
  const [transactions, placement] = [Object.values(file.transactions), Object.values(file.placement)];
  const sites = new Set([...placement.flat(), ...transactions.map(({ at }) => at)]);
  const operationsOf = ({ ops }) => ops.replace(/r\((\w)\) w\(\1\)/g, 'u').split(' ').length;
  return (
    transactions.length <= most('transactions') &&
    placement.length <= most('keys') &&
    sites.size <= most('processes', 3) &&
    transactions.every((txn) => operationsOf(txn) <= most('operations', 2)) &&
    placement.every(({ length }) => length <= most('replicas', 2)) &&
    (!file.partitions || options.includes('--partitions')) &&
    !(file.network || file.crashes || file.timeouts || file.faults || file.params)
  );
}

async function failsInside(name, variant, options) {
  const protocol = await bundledProtocol(name);
  const claims = protocol.claims.filter((claim) => claim.variant === variant && claim.violated);
  const found = (FOUND[name] ?? []).map((line) => parseScenarioLine(line, workloadOf(protocol, variant)));
  const { timeouts } = variantOf(protocol, variant);
  const promises = findProperties(protocol, promisesOf(protocol, variant));
  return [...claims.map(({ scenario }) => protocol.scenarios[scenario]), ...found]
    .filter((file) => isInside(file, options))
    .some(
      (file) =>
        checkExhaustively({ protocol, variant, scenario: { ...file, timeouts } }, promises).verdict === 'violated',
    );
}

test.for(CELLS)('%s %s fails inside %s', async (cell) => expect(await failsInside(...cell)).toBe(true));

test('the table is read, and a variant whose counterexamples are all outside a bound does not count', async () => {
  expect(CELLS.length).toBeGreaterThan(30);
  expect(await failsInside('gmu', 'no-validation-repair', '--transactions 3 --keys 2')).toBe(false);
});
