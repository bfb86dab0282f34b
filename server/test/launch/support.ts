import { existsSync, readFileSync } from 'node:fs';
import { openGateway } from '../support/gateway.ts';

export const REPORT = `const { argv, env } = process;
console.log('REPORT', JSON.stringify({ args: argv.slice(2), cwd: process.cwd(), env: Object.fromEntries(Object.entries(env).filter(([name]) => name.startsWith('T_'))) }));`;

export const json = (value) =>
  typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value, null, 2);

/** A configuration of the real Node adapter, whose program prints its arguments, folder and `T_` variables. */
export const node = (name, more = {}) => ({
  name,
  type: 'node',
  request: 'launch',
  program: '${workspaceFolder}/report.js',
  ...more,
});

export async function openProject({ launch = undefined, tasks = undefined, ...files }, options = {}) {
  const all = {
    'report.js': REPORT,
    'wait.js': 'setInterval(() => {}, 1000);',
    '.vscode/launch.json': launch,
    '.vscode/tasks.json': tasks,
    ...files,
  };
  const given = Object.entries(all).flatMap(([name, value]) => (value === undefined ? [] : [[name, json(value)]]));
  const gateway = await openGateway(Object.fromEntries(given), options);

  /** Starts a configuration on a socket of its own. */
  const start = async (configuration, more = {}) => {
    const client = await gateway.join();
    const response = await client.request('stillpoint/start', { configuration, ...more });
    const phase = async (wanted, id = response.body.sessionId) =>
      (await client.event('stillpoint/session', ({ session }) => session.id === id && session.phase === wanted))
        .session;
    return { client, response, phase };
  };

  /** Runs one to its end, and gives what its program saw or why it failed. */
  const run = async (configuration, more = {}) => {
    const { client, response, phase } = await start(configuration, more);
    if (!response.success) return { problem: response.body.problem };
    const { problem } = await phase('ended');
    const own = () =>
      client
        .bodies('stillpoint/output')
        .flatMap(({ entries }) => entries)
        .filter(({ sessionId }) => sessionId === response.body.sessionId)
        .map(({ text }) => text)
        .join('');
    if (!problem) await client.find(() => own().includes('REPORT'));
    return { problem, output: own(), ...JSON.parse(/REPORT (.*)/.exec(own())?.[1] ?? '{}') };
  };

  const overview = async (file = undefined) => (await gateway.http(`api/launch${file ? `?file=${file}` : ''}`)).body;
  const read = (name) => (existsSync(gateway.path(name)) ? readFileSync(gateway.path(name), 'utf8') : undefined);
  return { ...gateway, start, run, overview, read };
}
