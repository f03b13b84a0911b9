import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from '@jest/globals';
import { ERROR_CODES } from '../src/common/errors.js';

const ROOT = new URL('../', import.meta.url);

const read = (path) => readFileSync(new URL(path, ROOT), 'utf8');

/** A page without its code blocks, in which a comment would look like a heading. */
const prose = (page) => read(page).replace(/^ *```[\s\S]*?^ *```/gm, '');

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const relativeLinksOf = (page) =>
  [...prose(page).matchAll(/\]\(([^)\s]+)\)/g)]
    .filter(([, href]) => !/^[a-z]+:/.test(href))
    .map(([, href]) => {
      const [path, anchor] = href.split('#');
      return { page, target: path ? posix.join(posix.dirname(page), path) : page, anchor };
    });

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(new URL('docs', ROOT), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md'))
    .map((path) => `docs/${path}`),
];
const links = pages.flatMap(relativeLinksOf);

test('the page of error codes has a row for every code', () => {
  const page = read('docs/reference/error-codes.md');
  const firstCells = page.match(/^\| `[^|]+/gm)?.join() ?? '';
  expect(firstCells.match(/[A-Z_]{4,}/g)?.sort()).toEqual([...ERROR_CODES].sort());
});

test('every relative link leads to a file', () => {
  expect(links.filter(({ target }) => !existsSync(new URL(target, ROOT)))).toEqual([]);
});

test('every anchor is a heading of its page', () => {
  const broken = links.filter(
    ({ target, anchor }) => anchor && !anchorsOf(target).includes(anchor),
  );
  expect(broken).toEqual([]);
});

test('every page can be reached by links from the README', () => {
  // A Set's loop also visits what is added during it.
  const reached = new Set(['README.md']);
  for (const page of reached) {
    for (const link of links) if (link.page === page) reached.add(link.target);
  }
  expect(pages.filter((page) => !reached.has(page))).toEqual([]);
});
