import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Plan } from '../../src/sweep/plan.js';
import { sweep } from '../../src/sweep/sweep.js';
import { CLI, isolab, scratch } from '../support/tools.js';

const sweepIn = (cache, args) => isolab(`sweep ${args}`, { env: { ISOLAB_CACHE: cache } });

test('finds the fault of published Jessy from bounds alone, as a file that check accepts', () => {
  const folder = scratch();
  const file = join(folder, 'failing.json');
  const found = sweepIn(folder, `jessy --variant published --transactions 2 --keys 2 --out ${file} --json`);
  expect(found.status).toBe(1);
  expect(found.json()).toMatchObject({ verdict: 'violated', counterexample: { property: 'agreement' } });
  expect(isolab(`check jessy --variant published --scenario ${file} --criteria agreement`).status).toBe(1);
});

test('names the bound that holds, and is inconclusive if any scenario hits a limit', () => {
  const small = 'jessy --transactions 2 --keys 1 --processes 2 --operations 1';
  const held = sweepIn(scratch(), small);
  expect(held.stdout).toContain(
    'Holds in every scenario, up to renaming, of up to 2 transactions on 1 key and 2 sites',
  );
  expect(held.status).toBe(0);
  const limited = sweepIn(scratch(), `${small} --max-states 30`);
  expect(limited.stdout).toMatch(/hit a limit[\s\S]*holds in every scenario up to size \d/);
  expect(limited.status).toBe(3);
});

test('resumes after Ctrl-C, unless told to restart', async () => {
  const cache = scratch();
  const args = 'jessy --transactions 3 --keys 2 --workers 1 --json';
  const child = spawn(process.execPath, [CLI, 'sweep', ...args.split(' ')], {
    env: { ...process.env, ISOLAB_CACHE: cache },
  });
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  await vi.waitUntil(() => existsSync(join(cache, 'sweeps')), { timeout: 120_000 });
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([3, null]);
  const { verdict, scenarios } = JSON.parse(output);
  expect([verdict, scenarios > 0, readdirSync(join(cache, 'sweeps')).length]).toEqual(['inconclusive', true, 1]);
  expect(sweepIn(cache, `${args} --timeout 0.1`).json().resumedAt).toBe(scenarios);
  for (const other of ['--criteria aca', '--sessions', '--local'])
    expect(sweepIn(cache, `${args} --timeout 0.1 ${other}`).json().resumedAt, other).toBe(0);
  expect(sweepIn(cache, `${args} --timeout 0.1 --restart`).json().resumedAt).toBe(0);
});

test('reports the first failing scenario, however late its worker answers', async () => {
  const plan = new Plan({ transactions: 2, keys: 1, processes: 2, operations: 2, replicas: 2 }, { blindWrites: false });
  const texts = Array.from(plan.scenarios(), (file) => JSON.stringify(file));
  const checker = (delay) => async (scenarios) => {
    await new Promise((resolve) => setTimeout(resolve, delay));
    return scenarios.map((file) => ({
      states: 1,
      verdict: [3, 20].includes(texts.indexOf(JSON.stringify(file))) ? 'violated' : 'holds',
    }));
  };
  expect(await sweep(plan, [checker(100), checker(0)])).toMatchObject({
    scenarios: 4,
    states: 4,
    failing: JSON.parse(texts[3]),
  });
});

test.for(['--shard 0/2', '--shard 3/2', '--processes 9'])('refuses %s', (flag) => {
  expect(sweepIn(scratch(), `jessy --transactions 1 --keys 1 ${flag}`)).toMatchObject({ status: 2, stdout: '' });
});
