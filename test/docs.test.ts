// Follows the README and the pages that a newcomer reads first, and checks the manual's links and lists.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../src/cli/command-list.js';
import { FORMATS } from '../src/traces/json-schemas.js';
import { FIRST_PAGES, MANUAL, PAGES } from './manual/pages.js';
import { runPage } from './manual/run-page.js';
import { isolab } from './support/tools.js';

test.for(FIRST_PAGES)('%s does what it says', (page) => runPage(page, { hasSnippets: true }));

test('every link between pages leads to a file and a heading', () => {
  const anchorsOf = (page) =>
    Array.from(readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    Array.from(readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g))
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test.for(Object.keys(COMMANDS))('%s is in the list of commands, and has help with examples', (name) => {
  expect(readFileSync('docs/commands.md', 'utf8')).toContain(`| \`${name}`);
  expect(isolab([name, '--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
});

test('the README lists every page, and the page on protocols every protocol', () => {
  const isListed = (page) =>
    dirname(page) === 'docs'
      ? readFileSync('README.md', 'utf8').includes(`](docs/${basename(page)})`)
      : readFileSync('docs/protocols.md', 'utf8').includes(`](protocols/${basename(page)})`);
  expect(MANUAL.filter((page) => !isListed(page))).toEqual([]);
});

test('the README counts the protocols and the criteria as the product does', () => {
  const { protocols, criteria } = JSON.parse(isolab(['list', '--json']).stdout);
  const readme = readFileSync('README.md', 'utf8');
  // `disciplines` serves only the impossibility constructions.
  expect(readme).toContain(`${protocols.filter(({ name }) => name !== 'disciplines').length} [protocols]`);
  expect(readme).toContain(`${criteria.length} [isolation criteria]`);
});

test('every format of a schema is in the list of formats', () => {
  const listed = readFileSync('docs/commands.md', 'utf8').split('## Schemas')[1];
  expect(FORMATS.filter((format) => !listed.includes(`\`${format}\``))).toEqual([]);
});
