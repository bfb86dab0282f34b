import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { describe, test, vi } from 'vitest';
import { Client } from '../support/gateway.ts';
import { lacking } from '../support/toolchains.ts';
import { ALL_FAULTS, expectAftermath, expectNoneLeft } from './aftermath.ts';
import { DEBUGGERS, openDebugger } from './debuggers.ts';
import { drive } from './driver.ts';

/** Each takes a session from its start into that phase. */
const PHASES = {
  async starting() {},
  async running({ driver }) {
    await driver.until(() => driver.printed.tail.includes('ready'));
  },
  async paused({ driver }) {
    await driver.reach('paused');
  },
  async stepping({ driver }) {
    await driver.reach('paused');
    const stops = driver.stops;
    // As a held key does, until the session has gone.
    const hold = async () => {
      while ((await driver.request('next', { threadId: driver.snapshot.threadId })).success)
        await driver.until(() => driver.session.phase !== 'running');
    };
    hold().catch(() => {});
    await driver.until(() => driver.stops > stops);
  },
  async recording({ driver }) {
    await driver.reach('paused');
    await driver.send('stillpoint/record', { mode: 'steps' });
    await driver.until(() => driver.session.recording.stops > 0);
  },
  async stopping({ driver }) {
    await driver.reach('paused');
    return () => driver.request('stillpoint/stop').catch(() => {});
  },
};

async function killAt(run, name, victim, phase) {
  const { driver, start, breakAt, processes, gateway } = run;
  const { file, ...patterns } = DEBUGGERS[name];
  await (phase === 'running' ? breakAt() : breakAt(file, 'BREAK'));
  await start(name);
  const last = await PHASES[phase](run);
  const find = () => processes().findLast(({ command }) => (patterns[victim] ?? patterns.adapter).test(command));
  const found = await vi.waitUntil(find, { interval: 10, timeout: 50_000 });
  const { pid } = victim === 'gateway' ? gateway : found;
  if (last) await Promise.race([last(), driver.until(() => driver.session.phase === 'stopping')]);
  try {
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if (phase !== 'stopping') throw error;
  }
}

/** Every pairing takes minutes, so by default the debuggers share the phases out. */
const SOME = {
  node: { adapter: ['starting', 'recording'], program: ['starting', 'stepping'], gateway: ['recording'] },
  'node on pipes': { adapter: ['stepping', 'stopping'], program: ['recording', 'stopping'], gateway: ['starting'] },
  debugpy: { adapter: ['paused'] },
  Delve: { adapter: ['running'], program: ['running'], gateway: ['stepping'] },
  'lldb-dap': { program: ['paused'] },
  gdb: { gateway: ['stopping'] },
};
const phasesFor = (name, victim) => (ALL_FAULTS ? Object.keys(PHASES) : (SOME[name][victim] ?? []));

const CAUSES = {
  adapter: /was killed by SIGKILL (in the middle of the session|before it listened)/,
  // Each debugger has its own words, and some fall with their program.
  program:
    /exited with (code|status)|was killed by|terminated with signal|Timed out waiting for debuggee|no such process|did not start the program|program has ended/i,
};

for (const [name, { file, tools = [] }] of Object.entries(DEBUGGERS)) {
  describe.skipIf(lacking(...tools)).concurrent(name, { timeout: ALL_FAULTS ? 600_000 : 120_000 }, () => {
    const cases = ['adapter', 'program'].flatMap((victim) => phasesFor(name, victim).map((phase) => [victim, phase]));
    test.runIf(cases.length > 0)(
      'a killed adapter or program ends its session with the cause, and the next one runs',
      async ({ onTestFinished }) => {
        const run = await openDebugger(onTestFinished, name);
        const { driver, gateway, mark } = run;
        for (const [victim, phase] of cases) {
          await killAt(run, name, victim, phase);
          // These do not notice the death of a program that they hold.
          const unnoticed = ['Delve', 'gdb'].includes(name) && victim === 'program' && phase !== 'running';
          if (unnoticed) await driver.request('stillpoint/stop');
          await driver.allEnded();
          const cause = phase === 'stopping' || unnoticed ? undefined : CAUSES[victim];
          if (cause) await driver.until(() => cause.test(driver.session.problem?.message ?? driver.printed.tail));
          await expectAftermath(gateway, { mark });
        }
        if (name !== 'debugpy' || ALL_FAULTS) {
          await run.breakAt(file, 'BREAK');
          await run.start(name);
          await driver.reach('paused');
        }
      },
    );

    test.for(phasesFor(name, 'gateway'))(
      'a gateway killed while %s leaves no process',
      async (phase, { onTestFinished }) => {
        const run = await openDebugger(onTestFinished, name);
        await killAt(run, name, 'gateway', phase);
        await expectNoneLeft(run.mark);
      },
    );
  });
}

test.concurrent('a language server killed while starting, at work or with no page is named, and the next one answers', async ({
  onTestFinished,
}) => {
  const { gateway, mark, root, socketTo, processes } = await drive(onTestFinished, { 'a.ts': '' }, []);
  const params = { processId: null, rootUri: pathToFileURL(root).href, capabilities: {} };
  for (const phase of ['starting', 'at work', 'with no page', 'at work']) {
    const page = new Client(socketTo('lsp/typescript?page=one'));
    const heard = (wanted) => vi.waitUntil(() => page.messages.find(wanted), 50_000);
    await once(page.socket, 'open');
    const { pid } = await vi.waitUntil(() => processes().find(({ command }) => command.includes('--lsp')), 50_000);
    // Stopped, so that it dies with the request unanswered.
    if (phase === 'starting') process.kill(pid, 'SIGSTOP');
    page.send({ jsonrpc: '2.0', id: 1, method: 'initialize', params });
    if (phase !== 'starting') await heard(({ id, result }) => id === 1 && result);
    if (phase === 'at work') {
      process.kill(pid, 'SIGSTOP');
      page.send({ jsonrpc: '2.0', id: 2, method: 'workspace/symbol', params: { query: 'a' } });
    } else if (phase === 'with no page') {
      page.socket.close();
      await page.closed;
    }
    process.kill(pid, 'SIGKILL');
    await page.closed;
    const problem = page.messages.find(({ method }) => method === 'stillpoint/problem');
    const cause = phase === 'with no page' ? undefined : /TypeScript was killed by SIGKILL/;
    await expectAftermath(gateway, { mark, message: problem?.params.message, cause });
  }
});
