import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { URI } from 'vscode-uri';
import { anyName, anyPath, anyWay, SEEDED } from '../../server/test/support/awkward.ts';
import { addressOf } from '../src/shell/api.ts';
import { absolutePath, baseName, loadWorkspace, pathOfUri, relativePath } from '../src/shell/workspace.ts';

async function openRoots(roots) {
  vi.stubGlobal('document', {});
  vi.stubGlobal('fetch', async () => Response.json({ roots }));
  await loadWorkspace();
}

const anyRoots = fc.uniqueArray(
  fc.record({ name: anyName, path: fc.oneof(anyPath, fc.constantFrom('/', '/a', '/a/B')) }),
  {
    minLength: 1,
    maxLength: 3,
    comparator: (a, b) => a.name === b.name || a.path === b.path,
  },
);

test("a path comes back from how it is shown, from the page's address, and from a URI", async () => {
  await fc.assert(
    fc.asyncProperty(anyRoots, fc.nat(), anyWay, anyPath, async (roots, index, way, elsewhere) => {
      await openRoots(roots);
      const root = roots[index % roots.length].path;
      for (const path of [root, `${root.replace(/\/$/, '')}/${way}`, elsewhere]) {
        const address = new URL('http://localhost/');
        address.searchParams.set('file', relativePath(path));
        expect(absolutePath(new URL(address.href).searchParams.get('file'))).toBe(path);
        expect(new URL(addressOf('file', { path }), address).searchParams.get('path')).toBe(path);
        expect(pathOfUri(URI.file(path))).toBe(path);
        expect(baseName(path)).toBe(path.split('/').at(-1));
      }
    }),
    SEEDED,
  );
});

test("a gateway on Windows has its own separator, whatever the browser's is", async () => {
  await openRoots([{ name: 'app', path: 'C:\\app' }]);
  expect(absolutePath('src/a.ts')).toBe('C:\\app\\src\\a.ts');
  expect(absolutePath('D:\\b.ts')).toBe('D:\\b.ts');
  expect(pathOfUri(URI.parse('file:///c%3A/app/a.ts'))).toBe('C:\\app\\a.ts');
});
