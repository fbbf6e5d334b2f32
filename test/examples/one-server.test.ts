import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isolab, scratch } from '../support/tools.js';

const EXAMPLE = 'examples/one-server.mjs';
const conform = (file) =>
  isolab(['conform', 'percolator', '--black-box', '--scenario', 'race', '--', process.execPath, file]);

test('the smallest black box conforms, and loses an update if it forgets its writes', () => {
  expect(conform(EXAMPLE)).toMatchObject({ status: 0, stdout: expect.stringContaining('every schedule') });
  const forgetful = join(scratch(), 'forgetful.mjs');
  writeFileSync(forgetful, readFileSync(EXAMPLE, 'utf8').replace('store.set(key, txn)', 'store.clear()'));
  expect(conform(forgetful)).toMatchObject({ status: 1, stdout: expect.stringContaining('Lost update') });
});
