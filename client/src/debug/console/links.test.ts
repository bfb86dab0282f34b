import { expect, test } from 'vitest';
import { placesIn } from './links.ts';

test.each([
  ['    at add (/p/main.js:3:15)', ['/p/main.js', 3, 15]],
  ['    at file:///p/a%20b.mjs:3:15', ['/p/a b.mjs', 3, 15]],
  ['  File "/p/my app.py", line 12, in main', ['/p/my app.py', 12, undefined]],
  ['./src/main.c:4:9: error: expected', ['src/main.c', 4, 9]],
  ['\t/p/main.go:20 +0x1d', ['/p/main.go', 20, undefined]],
])('%s names a place', (text, place) => {
  expect(placesIn(text).map(({ path, line, column }) => [path, line, column])).toEqual([place]);
});

test.each([
  'listening on 127.0.0.1:8080',
  'see https://example.com:8080/a',
  'example.com:80',
  'at node:internal/main.js:1:2',
  '12:30:01.5',
])('%s names none', (text) => expect(placesIn(text)).toEqual([]));
