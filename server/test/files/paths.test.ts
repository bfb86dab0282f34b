import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
// The code of Monaco's own URIs.
import { URI } from 'vscode-uri';
import { nameRoots } from '../../src/files/roots.ts';
import { trueUri, withTrueEdits } from '../../src/language/true-uris.ts';
import { pathOfUrl, urlPattern } from '../../src/node-adapter/sources/paths.ts';
import { anyName, anyPath, SEEDED } from '../support/awkward.ts';

test("the gateway reads the page's URI as its path, and the page the gateway's", () => {
  fc.assert(
    fc.property(anyPath, anyPath, (path, target) => {
      // Monaco takes a top-level folder such as `/C:` for a drive, and writes its letter in lower case.
      fc.pre(!/^\/[A-Z]:/.test(path));
      let seen = '';
      const answered = trueUri(URI.file(path).toString(), (found) => {
        seen = found;
        return target;
      });
      expect(seen).toBe(path);
      expect(URI.parse(answered).path).toBe(target);
    }),
    SEEDED,
  );
});

test("the Node adapter knows a file by each of its scripts' URLs, and no other file", () => {
  fc.assert(
    fc.property(anyPath, anyName, (path, more) => {
      const pattern = new RegExp(urlPattern(path));
      const { href } = pathToFileURL(path);
      for (const url of [href, `${href}?v=2`, path]) {
        expect(url).toMatch(pattern);
        expect(pathOfUrl(url)).toBe(path);
      }
      expect(pathToFileURL(path + more).href).not.toMatch(pattern);
      const twice = pathToFileURL(path).pathname;
      if (twice !== path) expect(href).not.toMatch(new RegExp(urlPattern(twice)));
    }),
    SEEDED,
  );
});

test('any folders get distinct names with no slash', () => {
  const path = fc.oneof(anyPath, fc.constantFrom('/', '/a/src', '/b/src', '/c/a/src', '/src (a)'));
  const folder = fc.record({ path, name: fc.option(fc.constantFrom('src', 'a/b', ' '), { nil: undefined }) });
  fc.assert(
    fc.property(fc.array(folder), (folders) => {
      const names = nameRoots(folders).map(({ name }) => name);
      expect(new Set(names).size).toBe(new Set(folders.map((one) => one.path)).size);
      for (const name of names) expect(name).toMatch(/^[^/]+$/);
    }),
    SEEDED,
  );
});

test('a rename edits a file once, though the server knows it by two names', () => {
  const resolve = (path) => path.replace('/link/', '/real/');
  const [one, two] = [{ newText: 'one' }, { newText: 'two' }];
  const [real, link] = ['file:///real/a%40.ts', 'file:///link/a%40.ts'];
  expect(withTrueEdits({ changes: { [real]: [one], [link]: [one, two] } }, resolve)).toEqual({
    changes: { [real]: [one, two] },
  });
  const change = (uri, version, edits) => ({ textDocument: { uri, version }, edits });
  expect(withTrueEdits({ documentChanges: [change(real, 3, [one]), change(link, null, [one, two])] }, resolve)).toEqual(
    {
      documentChanges: [change(real, 3, [one, two])],
    },
  );
});
