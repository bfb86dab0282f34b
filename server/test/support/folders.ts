import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** A new temporary folder with a `project` to open and room beside it. */
export function makeFolders(files = {}) {
  const base = realpathSync(mkdtempSync(join(tmpdir(), 'stillpoint-')));
  const root = join(base, 'project');
  mkdirSync(root);
  const write = (name, content) => {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    base,
    root,
    stateDir: join(base, 'state'),
    path: (name) => join(root, name),
    write,
    remove: () => rmSync(base, { recursive: true, force: true, maxRetries: 3 }),
  };
}

/** The number of the first line of `text` that holds `part`. */
export function lineOf(text, part) {
  const index = text.split('\n').findIndex((line) => line.includes(part));
  if (index < 0) throw new Error(`No line holds "${part}".`);
  return index + 1;
}
