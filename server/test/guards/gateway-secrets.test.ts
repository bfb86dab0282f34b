import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scriptedServer } from '../language/scripted.ts';
import { fetchRecording } from '../recording/support.ts';
import { lineOf, makeFolders } from '../support/folders.ts';
import { runGateway } from '../support/processes.ts';
import { openSocket } from '../support/wire.ts';

const TOKEN = 'canary-token-0123456789';
const APP = `require('fs').writeFileSync('program.env', JSON.stringify([process.env, process.argv]));
const server = require('http').createServer((request, response) => {
  const { cookie } = request.headers;
  console.log('cookie', cookie, process.env);
  response.end(); // BREAK
});
server.listen(0, '127.0.0.1', () => console.log('port', server.address().port, '.'));
`;
const asked = { env: { OWN: '${env:STILLPOINT_TOKEN}', NPM: '${env:npm_lifecycle_script}' } };
const launch = { name: 'app', type: 'node', request: 'launch', program: '${workspaceFolder}/app.js', ...asked };

function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'utf8')).join();
}

test("no token, link or cookie of a gateway's reaches a child's environment, a log, the trace, the inspector, a viewer or a recording", async () => {
  const { command, args } = scriptedServer();
  const server = { command: '/bin/sh', args: ['-c', 'env > server.env; exec "$@"', 'sh', command, ...args] };
  const project = makeFolders({
    'app.js': APP,
    '.vscode/launch.json': JSON.stringify({
      configurations: [{ ...launch, preLaunchTask: 'note', console: 'integratedTerminal' }],
    }),
    '.vscode/tasks.json': JSON.stringify({ tasks: [{ label: 'note', type: 'shell', command: 'env > task.env' }] }),
    '../state/config.json': JSON.stringify({
      servers: { one: server },
      languages: { one: { extensions: ['.one'], server: 'one' } },
    }),
  });
  const trace = join(project.base, 'trace.jsonl');
  // As `sudo` and an npm script leave it.
  const line = `stillpoint --token ${TOKEN}`;
  const env = { STILLPOINT_TOKEN: TOKEN, SUDO_COMMAND: line, npm_lifecycle_script: line, KEPT: 'passed-on' };
  const options = ['--port', '0', '--no-open', '--state-dir', project.stateDir, '--trace', trace];
  const gateway = await runGateway([...options, project.root], { env: { ...env, SHELL: '/bin/sh' } });
  onTestFinished(() => gateway.stop().then(project.remove));
  const at = (route) => new URL(route, gateway.url);
  const headers = { authorization: `Bearer ${TOKEN}` };
  const open = (route) => openSocket(at(route), { headers });

  const made = await fetch(at('api/links'), {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/json' },
    body: JSON.stringify({ role: 'view', seconds: 600 }),
  });
  const { secret } = await made.json();
  const cookieOf = async (query) => (await fetch(at(`api/workspace?${query}`))).headers.get('set-cookie').split(';')[0];
  const cookies = [await cookieOf(`token=${TOKEN}`), await cookieOf(`share=${secret}`)];

  const [owner, inspector, terminal] = await Promise.all(['dap', 'inspector', 'terminal'].map(open));
  const viewer = await openSocket(at(`dap?share=${secret}`));
  await Promise.all([owner, viewer].map((client) => client.request('stillpoint/join')));
  const language = await open(`lsp/one?${new URLSearchParams({ page: 'a', folder: project.root, token: TOKEN })}`);
  language.send({ jsonrpc: '2.0', id: 1, method: 'initialize', params: { capabilities: {} } });
  terminal.send({ type: 'open' });
  const { id } = await terminal.find(({ type }) => type === 'show');
  terminal.send({ type: 'input', id, text: 'env > typed && mv typed terminal.env\r' });

  const put = [{ id: 'b', kind: 'source', enabled: true, path: project.path('app.js'), line: lineOf(APP, 'BREAK') }];
  await owner.request('stillpoint/editBreakpoints', { put, remove: [] });
  await owner.request('stillpoint/start', { configuration: 'app' });
  const port = () => /port \D*(?:33m)?(\d{4,})\D.*\./.exec(owner.output)?.[1];
  await expect.poll(port).toBeDefined();
  // A browser sends the cookies of a host to all its ports.
  fetch(`http://127.0.0.1:${port()}`, { headers: { cookie: cookies.join('; ') } }).catch(() => {});
  await Promise.all([viewer.stop(1), language.find(({ id }) => id === 1)]);
  await expect.poll(() => viewer.output).toContain('KEPT');
  const name = cookies[0].split('=')[0];
  await inspector.find(({ passages }) => passages.some(({ text }) => text.includes(name)));

  const shown = {
    trace: readFileSync(trace, 'utf8'),
    inspector: JSON.stringify(inspector.messages),
    viewer: JSON.stringify(viewer.messages),
    console: viewer.output,
    recording: (await fetchRecording(gateway)).text,
  };
  const environments = {};
  for (const child of ['program', 'task', 'terminal', 'server']) {
    await expect.poll(() => readFileSync(project.path(`${child}.env`), 'utf8')).toContain('passed-on');
    environments[child] = readFileSync(project.path(`${child}.env`), 'utf8');
  }
  await gateway.stop();
  for (const [place, text] of Object.entries(shown)) expect(text, place).toContain(`${name}=`);
  const canaries = [TOKEN, secret, ...cookies].map((text) => text.slice(-20));
  const places = { ...shown, ...environments, log: gateway.errors(), state: filesIn(project.stateDir) };
  expect(Object.keys(places).filter((place) => canaries.some((one) => places[place].includes(one)))).toEqual([]);
  expect(environments.task).not.toContain('STILLPOINT_');
});
