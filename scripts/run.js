// What `npm start`, `npm test` and their like run. It installs and builds first, so it imports no package.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from './build.js';
import { unlessUpToDate } from './stamps.js';
import { installTestNodes } from './test-nodes.js';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
/** Where the user stood, which npm has left. */
const calledFrom = process.env.INIT_CWD ?? process.cwd();
const [task = '', ...args] = process.argv.slice(2);

/**
 * Runs a script with this Node, and exits as it does if it fails.
 * @param {...string} words
 * @returns {void}
 */
function node(...words) {
  const { status, error } = spawnSync(process.execPath, words, { stdio: 'inherit' });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Runs a script in a network namespace with no way out, so that no call meant for a container can leave the machine.
 * @param {...string} words
 * @returns {Promise<boolean>} Whether it succeeded.
 */
async function nodeOffline(...words) {
  const inside = ['sh', '-c', 'ip link set lo up && exec "$@"', 'sh', process.execPath, ...words];
  const [status] = await once(spawn('unshare', ['--net', ...inside], { stdio: 'inherit' }), 'exit');
  return status === 0;
}

/**
 * Installs what the lock file in `folder` names.
 * @param {string} folder
 * @param {...string} flags
 * @returns {void}
 */
function install(folder, ...flags) {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error(`Run this through npm: npm run ${task}`);
  console.error('Installing packages…');
  // Every binary comes prebuilt inside a package, so no install script is needed.
  node(npm, 'ci', '--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error', ...flags);
}

/**
 * Adapters that tests run and users bring themselves, kept apart so that the product can't come to depend on them.
 * @returns {Promise<void>}
 */
async function installTestAdapters() {
  await unlessUpToDate('.tools/.installed', ['scripts/test-adapters'], () => {
    cpSync('scripts/test-adapters', '.tools', { recursive: true });
    install(join(root, '.tools'));
  });
  await installTestNodes();
}

/** @returns {Promise<void>} */
async function setUp() {
  await unlessUpToDate('node_modules/.installed', ['package-lock.json'], () => install(root, '--include=dev'));
  // In a process of its own, so that a gateway started from this one doesn't hold the bundlers' memory.
  node(join(root, 'scripts/run.js'), 'prepare');
}

/**
 * npm passes a signal only to the shell that it ran this through, which dies without passing it on.
 * @returns {void}
 */
function endWithParent() {
  const parent = process.ppid;
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGTERM'), 500).unref();
}

/** @type {Record<string, (() => Promise<void>) | undefined>} */
const tasks = {
  // npm runs this after it has installed, so it must not install.
  prepare: build,
  build: setUp,
  async start() {
    await setUp();
    const program = join(root, 'dist/server/stillpoint.js');
    process.chdir(calledFrom);
    process.argv = [process.execPath, program, ...args];
    await import(pathToFileURL(program).href);
  },
  async dev() {
    await setUp();
    await (await import('./dev.js')).develop(args, calledFrom);
  },
  async test() {
    await setUp();
    (await import('./chromium.js')).ensureChromium();
    await installTestAdapters();
    node('node_modules/vitest/vitest.mjs', 'run');
    node('node_modules/@playwright/test/cli.js', 'test', '--project=browser');
  },
  'test:adapters': installTestAdapters,
  async 'test:package'() {
    await setUp();
    (await import('./chromium.js')).ensureChromium();
    node('node_modules/@playwright/test/cli.js', 'test', '--project=package');
  },
  async 'test:deploy'() {
    await setUp();
    (await import('./chromium.js')).ensureChromium();
    console.error('Building the image…');
    node('--import', 'tsx', 'server/test/deploy/image.ts');
    // Both mostly wait for podman. In a namespace of its own, the browser doesn't see the other's networks come and go.
    const passed = await Promise.all([
      nodeOffline('node_modules/vitest/vitest.mjs', 'run', '--config', 'server/test/deploy/vitest.config.ts'),
      nodeOffline('node_modules/@playwright/test/cli.js', 'test', '--project=compose'),
    ]);
    if (passed.includes(false)) process.exit(1);
  },
  async fuzz() {
    await setUp();
    node('--import', 'tsx', 'fuzz/main.ts', ...args);
  },
  async bench() {
    await setUp();
    (await import('./chromium.js')).ensureChromium();
    await installTestAdapters();
    node('--import', 'tsx', 'e2e/bench/main.ts', ...args);
  },
};

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Stillpoint needs Node 20.19 or later; this is ${process.versions.node}.`);
  process.exit(1);
}
const run = tasks[task];
if (!run) throw new Error(`No task is named "${task}".`);
process.chdir(root);
endWithParent();
await run();
