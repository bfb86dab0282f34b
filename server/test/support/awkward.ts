import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { makeFolders } from './folders.ts';

/** Spaces, quotes, what URLs give a meaning to, another script, a decomposed accent and an emoji. */
export const AWKWARD = `it's "a" 100% %41 #1 ? 日本 e\u0301 😀`;

/** As `makeFolders`, but the project has an awkward name, and `opened` is a link to it. */
export function awkwardFolders(files = {}, links = {}, name = AWKWARD) {
  const folders = makeFolders();
  const root = join(folders.base, name);
  const path = (file) => join(root, file);
  const write = (file, content) => {
    mkdirSync(dirname(path(file)), { recursive: true });
    writeFileSync(path(file), content);
    return path(file);
  };
  for (const [file, content] of Object.entries(files)) write(file, content);
  for (const [link, target] of Object.entries(links)) symlinkSync(path(target), path(link));
  const opened = join(folders.base, 'link');
  symlinkSync(root, opened);
  return { ...folders, root, opened, path, write };
}

const piece = fc.oneof(
  fc.constantFrom(
    ...` '"\`%#?&+=:;@$*[]{}()|^~.,\\\t\n`,
    '%20',
    '%2F',
    '%zz',
    'c:',
    'e\u0301',
    'é',
    '日本',
    'שלום',
    '😀',
  ),
  fc.string({ unit: 'grapheme', minLength: 1, maxLength: 3 }),
  fc.constantFrom('a', 'B', 'src'),
);

/** Any name that a file can have on a POSIX system. */
export const anyName = fc
  .array(piece, { minLength: 1, maxLength: 4 })
  .map((pieces) => pieces.join(''))
  .filter((name) => !/[/\0]|^\.\.?$/.test(name));

export const anyWay = fc.array(anyName, { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
export const anyPath = anyWay.map((way) => `/${way}`);

export const SEEDED = { seed: 20261220, numRuns: 500 };
