import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { adapterSchema, languageSchema, serverSchema } from '#shared/presets.ts';
import { checkout } from './support/processes.ts';

const read = (path) => readFileSync(join(checkout, path), 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(join(checkout, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, first]) => first);
const prose = (path) => read(path).replace(/^(`{3,}).*?^\1/gms, '');
const inSource = (folder, pattern) => filesIn(folder, '.ts').flatMap((path) => found(read(path), pattern));
const pages = filesIn('docs', '.md');

/** As GitHub names them. */
const anchorsOf = (path) =>
  found(prose(path), /^#+ (.*)/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link in the manual leads somewhere, and the README to every page', () => {
  const broken = ['README.md', 'CONTRIBUTING.md', ...pages].flatMap((page) =>
    found(prose(page), /\]\((?!https?:)([^)]+)\)/g)
      .filter((link) => {
        const [file, anchor] = link.split('#');
        const path = file ? join(dirname(page), file) : page;
        return !existsSync(join(checkout, path)) || (anchor && !anchorsOf(path).includes(anchor));
      })
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
  expect(pages.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test.each([
  ['docs/protocol.md', 'message', inSource('shared/src', /'(stillpoint\/\w+)':/g)],
  ['docs/protocol.md', 'socket', inSource('server/src', /\('\/(\w+)', \{[^}]*websocket: true/g)],
  [
    'docs/configuration.md',
    'key',
    [adapterSchema, serverSchema, languageSchema].flatMap(({ shape }) => Object.keys(shape)),
  ],
])('%s names every %s', (page, _, names) => {
  expect(names.length).toBeGreaterThan(3);
  expect(names.filter((name) => !read(page).includes(`\`${name}\``))).toEqual([]);
});

test('docs/api.md names every route of a gateway', () => {
  const routes = filesIn('server/src', '.ts')
    .filter((path) => !/^server\/src\/(hub|hosted)\/|\.test\.ts$/.test(path))
    .flatMap((path) => found(read(path), /\.(?:get|put|post|delete)\('\/(api\/[\w/]+)'/g));
  const named = found(read('docs/api.md'), /(api\/[\w/]+)/g);
  expect(routes.length).toBeGreaterThan(30);
  expect(routes.filter((route) => !named.includes(route))).toEqual([]);
});

test('every promise names a test that exists', () => {
  const rows = [...read('docs/reliability.md').matchAll(/\]\(\.\.\/(\S+\.ts)\): (.*?) *\|$/gm)];
  expect(rows.length).toBeGreaterThan(50);
  expect(rows.filter(([, path, title]) => !read(path).includes(title)).map(([row]) => row)).toEqual([]);
});
