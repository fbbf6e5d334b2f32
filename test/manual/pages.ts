import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const MANUAL = readdirSync('docs', { recursive: true })
  .filter((file) => file.endsWith('.md'))
  .map((file) => join('docs', file));
export const PAGES = ['README.md', 'CONTRIBUTING.md', ...MANUAL];

/** A fence names its language, and may name a file after that. */
export function blocksOf(page) {
  const blocks = readFileSync(page, 'utf8').matchAll(/^```(\w+) ?(.*)\n([\s\S]*?)^```/gm);
  return Array.from(blocks, ([, language, file, text]) => ({
    language,
    file,
    text,
    lines: text.trimEnd().split('\n'),
  }));
}

/** A newcomer starts with these, so every run of the tests follows them, snippets and all. */
export const FIRST_PAGES = [
  'README.md',
  ...['tutorial', 'library', 'node', 'faults', 'simulation'].map((name) => `docs/${name}.md`),
];
