// Records search.js, exports the player, and serves the tutorial on this machine. See README.md.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const here = fileURLToPath(new URL('.', import.meta.url));
const USUAL_HUB = 'http://127.0.0.1:7430/';
const types = { '.html': 'text/html; charset=utf-8', '.css': 'text/css', '.js': 'text/javascript' };

const { values: options } = parseArgs({
  options: { port: { type: 'string', default: '7440' }, hub: { type: 'string', default: USUAL_HUB } },
});

function quit(message) {
  console.error(message);
  process.exit(1);
}

/** Runs the Stillpoint that this example came with or, in a copy of it, the installed command. */
function stillpoint(...args) {
  const own = join(here, '../../dist/server/stillpoint.js');
  const [command, ...first] = existsSync(own) ? [process.execPath, own] : ['stillpoint'];
  const { error, status, stderr } = spawnSync(command, [...first, ...args], { cwd: here });
  if (error) throw new Error('There is no stillpoint command. Install it, or run this from a clone after npm install.');
  if (status !== 0) throw new Error(`stillpoint ${args[0]} failed.\n${stderr}`);
}

/** Gives each file of the site by its URL's path. Nothing is left on disk. */
function buildSite() {
  const work = mkdtempSync(join(tmpdir(), 'docs-site-'));
  const site = join(work, 'site');
  try {
    cpSync(join(here, 'site'), site, { recursive: true });
    stillpoint('record', 'search.js', '--out', join(work, 'search.stillpoint'));
    stillpoint('export', join(work, 'search.stillpoint'), '--out', join(site, 'player'));
    const names = readdirSync(site, { recursive: true }).filter((name) => statSync(join(site, name)).isFile());
    return new Map(names.map((name) => [`/${name.replaceAll(sep, '/')}`, readFileSync(join(site, name))]));
  } finally {
    rmSync(work, { recursive: true });
  }
}

if (!URL.canParse(options.hub)) quit(`--hub must be an address, such as ${USUAL_HUB}`);
let files;
try {
  files = buildSite();
} catch (error) {
  quit(error.message);
}
files.set(
  '/index.html',
  `${files.get('/index.html')}`.replace(USUAL_HUB, () => new URL(options.hub).href),
);

const server = createServer((request, response) => {
  const path = request.url.split('?')[0].replace(/\/$/, '/index.html');
  if (!files.has(path)) return response.writeHead(404).end('Not found');
  response.writeHead(200, { 'content-type': types[extname(path)] ?? 'application/octet-stream' }).end(files.get(path));
});
server.on('error', (error) => quit(`${error.message}. Choose another port with --port.`));
server.listen(Number(options.port), '127.0.0.1', () =>
  console.log(`The tutorial is at http://localhost:${server.address().port}/`),
);
