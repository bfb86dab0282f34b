import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { commitAll, git } from '../support/git.ts';
import { stillpoint } from '../support/processes.ts';

export function writeAll(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof text === 'string' ? text : JSON.stringify(text));
  }
}

export const configure = ({ stateDir }, config) => writeAll(stateDir, { 'config.json': config });

/** A repository whose `build.sh` makes the file `out`, with the entry that installs it. */
export function repository({ base }, script = 'echo one > out') {
  const folder = join(base, 'the source');
  writeAll(folder, { 'build.sh': script });
  commitAll(folder);
  const commit = (next) => {
    writeAll(folder, { 'build.sh': next });
    git(folder, 'commit', '--all', '--message=Next');
    return git(folder, 'rev-parse', 'HEAD').slice(0, 12);
  };
  return { folder, commit, entry: { git: folder, build: 'sh build.sh', file: 'out' } };
}

/** A build that says `waiting`, and goes on when `open` is called. */
export function gate({ base }) {
  const path = join(base, 'gate');
  return {
    script: `echo waiting; until [ -e '${path}' ]; do sleep 0.02; done; echo gated > out`,
    open: () => writeFileSync(path, ''),
  };
}

/** Starts the real command. Await it for its exit code and output. */
export function cli({ stateDir, root }, args, env = {}) {
  const [node, program] = stillpoint;
  const child = spawn(node, [program, '--state-dir', stateDir, ...args], {
    cwd: root,
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (text) => {
      output[name] += text;
    });
  }
  return Object.assign(
    once(child, 'close').then(([code]) => ({ code, ...output })),
    { child, output },
  );
}

export function builds({ stateDir }, id) {
  const shelf = join(stateDir, 'tools', id);
  return existsSync(shelf) ? readdirSync(shelf).filter((name) => name.startsWith('build-')) : [];
}
