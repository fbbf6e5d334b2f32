// Runs every `sh` block of the pages that test/docs.test.ts does not.
import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { findTlc } from '../../src/tla/tlc/locate.js';
import { needTlc, skipOrFail } from '../support/tools.js';
import { blocksOf, FIRST_PAGES, PAGES } from './pages.js';
import { isChecked, runPage, shell } from './run-page.js';

const withOwnProtocol = (cwd) => shell('isolab init .', cwd);
function withLift(cwd) {
  cpSync('test/fixtures/specs', cwd, { recursive: true });
  writeFileSync(join(cwd, 'Small.cfg'), 'CONSTANT Top = 3\nSPECIFICATION Fair\nINVARIANT TopUnvisited\n');
}
const PREPARE = {
  'docs/bugs.md': withOwnProtocol,
  'docs/ci.md': withOwnProtocol,
  'docs/tla.md': withLift,
};
const [hasTlc, hasPython] = [!('missing' in findTlc()), spawnSync('python3', ['--version']).status === 0];
const lacksTlc = (line) => !hasTlc && /\btlc\b/.test(line.split('#')[0]);
const lacksPython = (line) => !hasPython && line.includes('python3');

test.for(PAGES.filter((page) => !FIRST_PAGES.includes(page) && blocksOf(page).some(isChecked)))(
  '%s does what it says',
  async (page, context) => {
    await runPage(page, { prepare: PREPARE[page], canRun: (line) => !lacksTlc(line) && !lacksPython(line) });
    const commands = blocksOf(page).flatMap(({ language, lines }) => (language === 'sh' ? lines : []));
    if (commands.some(lacksPython)) skipOrFail(context, 'ISOLAB_REQUIRE_PYTHON', 'python3 is not installed');
    if (commands.some(lacksTlc)) needTlc(context);
  },
);
