// Does what a page of the manual says, in one folder, and compares what the page says is printed.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, vi } from 'vitest';
import { CLI, scratch } from '../support/tools.js';
import { blocksOf } from './pages.js';

const unindented = (code) => code.replace(/^ +/gm, '');

function applyDiff(path, lines) {
  const side = (signs) =>
    lines
      .filter((line) => signs.includes(line[0]))
      .map((line) => line.slice(1))
      .join('\n');
  const source = readFileSync(path, 'utf8');
  expect(source).toContain(side(' -'));
  writeFileSync(
    path,
    source.replace(side(' -'), () => side(' +')),
  );
}

export function shell(line, cwd) {
  const script = `isolab() { "$NODE" "$CLI" "$@"; }; npx() { "$@"; }\n${line}`;
  const env = { ...process.env, NODE: process.execPath, CLI, TMPDIR: cwd, PYTHONDONTWRITEBYTECODE: '1' };
  return spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8', maxBuffer: 1 << 28 });
}

/** Returns what the command printed. A comment gives its exit code, unless that is 0. */
function runCommand(line, cwd) {
  const { status, stdout, stderr } = shell(line, cwd);
  expect.soft(status, `${line}\n${stdout}${stderr}`).toBe(Number(/# exits with (\d)/.exec(line)?.[1] ?? 0));
  return stdout;
}

/** A snippet's `console.log(...); // text` must print that text. */
async function runSnippet(text, cwd) {
  const path = join(cwd, `snippet-${readdirSync(cwd).length}.mjs`);
  const built = (_, entry = '/index') => `from '${pathToFileURL(resolve(`dist/src${entry}.js`))}'`;
  writeFileSync(path, text.replace(/from 'isolab(\/node)?'/g, built));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import(path);
  const printed = log.mock.calls.map((args) => args.join(' '));
  log.mockRestore();
  expect(printed).toEqual(Array.from(text.matchAll(/console\.log.*; \/\/ (.*)/g), ([, expected]) => expected));
}

function expectShown(lines, output) {
  for (const line of lines.filter((shown) => shown.trim() !== '...')) expect.soft(output).toContain(line);
}

/** A transcript is one command and what it prints. A `console` block with no output is for the reader alone. */
const isTranscript = ({ language, lines }) => language === 'console' && !lines.every((line) => line.startsWith('$ '));
export const isChecked = (block) =>
  block.language === 'sh' || isTranscript(block) || (block.language === 'ts' && block.file);

/** `prepare` makes the files that the page takes for granted. */
export async function runPage(page, { prepare = () => {}, canRun = () => true, hasSnippets = false } = {}) {
  const cwd = scratch();
  if (readFileSync(page, 'utf8').includes('examples/')) symlinkSync(resolve('examples'), join(cwd, 'examples'));
  prepare(cwd);
  let output;
  for (const block of blocksOf(page)) {
    const { language, file, text, lines } = block;
    if (language === 'text' && output !== undefined) expectShown(lines, output);
    if (language === 'sh') {
      const printed = lines.filter(canRun).map((line) => runCommand(line, cwd));
      output = lines.every(canRun) ? printed.join('') : undefined;
    } else if (language !== 'text') output = undefined;
    if (isTranscript(block)) expectShown(lines.slice(1), shell(lines[0].slice(2), cwd).stdout);
    if (language === 'diff') applyDiff(join(cwd, file), lines);
    if (language === 'ts' && file) expect(unindented(readFileSync(file, 'utf8'))).toContain(unindented(text));
    if (language === 'js' && hasSnippets) await runSnippet(text, cwd);
  }
  expect.hasAssertions();
}
