import { expect, test } from 'vitest';
import { linesOf } from '#shared/text/lines.ts';
import { hunksOf } from './hunks.ts';
import { Marks } from './marks.ts';

test.each([
  ['a\r\nb\r\n', 'a\nb\n', []],
  ['a\nb\nc', 'a\nB\nc\nd\ne', ['modified 2-2', 'added 4-5']],
  ['a\nb\nc\nd', 'b\nd', ['deleted 0-0', 'deleted 1-1']],
  ['a\na', 'a\na\na', ['added 3-3']],
])('from %j to %j, the hunks are %j', (before, now, expected) => {
  const hunks = hunksOf(linesOf(before), linesOf(now));
  expect(hunks.map(({ kind, first, last }) => `${kind} ${first}-${last}`)).toEqual(expected);
});

test('a folder takes the gravest mark in it, and passes down only untracked and ignored', () => {
  const marks = new Marks([
    { path: '/r/src/new', mark: 'untracked' },
    { path: '/r/src/new/log', mark: 'ignored' },
    { path: '/r/lib/gone', mark: 'deleted' },
    { path: '/r/out/dist', mark: 'ignored' },
  ]);
  expect(['/r', '/r/src', '/r/out'].map((path) => marks.within(path))).toEqual(['modified', 'untracked', undefined]);
  expect(['/r/src/new/a', '/r/src/new/log/a', '/r/lib/gone/a'].map((path) => marks.of(path))).toEqual([
    'untracked',
    'ignored',
    undefined,
  ]);
});
