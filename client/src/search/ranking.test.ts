import fc from 'fast-check';
import { expect, test } from 'vitest';
import { entryOf } from './entry.ts';
import { filterItems } from './fuzzy.ts';
import { placeOf, Ranking } from './ranking.ts';

function rank(query, paths, { recent = [], size = 100 } = {}) {
  const ranking = new Ranking(query, size);
  for (const [age, path] of recent.entries()) ranking.offer(entryOf(0, path), age);
  for (const entry of paths.map((path) => entryOf(0, path)))
    if (!recent.includes(entry.way) && ranking.hasRoomFor(entry)) ranking.offer(entry);
  return ranking.best.map(({ way }) => way);
}

test.each([
  ['the name before the folder', 'main', ['z/domain-list.ts', 'main/a.ts']],
  ['the whole name first', 'user', ['deep/er/user.ts', 'user-list.ts', 'superuser.ts']],
  ['word starts', 'fb', ['FooBar.ts', 'offbeat.ts']],
  ['word starts after separators', 'qo', ['quick-open.ts', 'quota.ts']],
  ['the shorter path among equals', 'index', ['b/index.ts', 'a/b/index.ts']],
  ['terms in any order', 'index client', ['client/index.ts', 'cli/agent/index.ts']],
  ['a folder before strewn letters', 'src main', ['src/main.ts', 'lib/search-main.ts']],
  ['a slash, either way round', 'src\\a', ['src/a.ts', 'src/lib/data.ts']],
])('ranks %s', (_what, query, expected) => {
  expect(rank(query, [...expected.toReversed(), 'nothing'])).toEqual(expected);
});

test('recent files lead among matching names, but not over them', () => {
  const paths = ['tab.ts', 'table.ts', 'tabs/a.ts'];
  expect(rank('tab', paths, { recent: ['tabs/a.ts', 'table.ts'] })).toEqual(['table.ts', 'tab.ts', 'tabs/a.ts']);
  expect(rank('', paths, { recent: ['tabs/a.ts', 'table.ts'] })).toEqual(['tabs/a.ts', 'table.ts', 'tab.ts']);
});

test('accents match however they are stored, and marks fall on the letters', () => {
  expect(rank('café', ['cafe\u0301.md'])).toEqual(['cafe\u0301.md']);
  expect(new Ranking('x/qo', 1).marksOf(entryOf(0, 'İx/quotes-open.ts'))).toEqual({ folder: [1, 2], name: [0, 7] });
});

test('a short list is the head of the full one, which holds every subsequence', () => {
  const text = (letters) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 9 });
  const property = fc.property(fc.uniqueArray(text('abAB/-'), { minLength: 8 }), text('aabb /'), (paths, query) => {
    const terms = query.split(' ').map((term) => new RegExp([...term].join('.*'), 'i'));
    const all = rank(query, paths);
    expect(all.toSorted()).toEqual(paths.filter((path) => terms.every((term) => term.test(path))).sort());
    expect(rank(query, paths, { size: 2 })).toEqual(all.slice(0, 2));
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

test('a place follows a name', () => {
  expect(['a.ts', 'a.ts:', 'a.ts:12', 'a.ts:12:3:', 'a:b'].map(placeOf)).toEqual([
    { name: 'a.ts' },
    { name: 'a.ts' },
    { name: 'a.ts', line: 12, column: 1 },
    { name: 'a.ts', line: 12, column: 3 },
    { name: 'a:b' },
  ]);
});

test('a list is filtered by label, then by detail', () => {
  const items = [{ label: 'Western', detail: 'windows-1252' }, { label: 'UTF-8' }, { label: 'Windows' }];
  expect(filterItems(items, 'wind').map(({ item }) => item.label)).toEqual(['Windows', 'Western']);
});

test('a label with the words as they were typed comes before one that has them apart', () => {
  const items = [{ label: 'Files: Upload Folder…' }, { label: 'Files: Upload Files…' }];
  expect(filterItems(items, 'upload  Files').map(({ item }) => item)).toEqual(items.toReversed());
});
