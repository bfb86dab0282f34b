import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from '@playwright/test';
import { WebSocket } from 'ws';
import { makeFolders } from '../../server/test/support/folders.ts';
import { runGateway } from '../../server/test/support/processes.ts';
import type { Stop } from './fixture.ts';
import { prepare, timeToStop } from './timing.ts';

const STOPS = 10_000;
/** What Page Down moves by in a history of that length. */
const PAGE = STOPS / 20;
const MOVES = 15;
const REST_MS = 100;
const LOOP_LINES = [6, 7, 8];

/** Twenty orders with a list each are in scope, and every stop changes one of them and `n`. */
const PROGRAM = `function main() {
  const orders = JSON.parse(process.argv[2]);
  let n = 0;
  debugger;
  while (true) {
    orders[n++ % 20].total += 1;
    orders[n++ % 20].note = 'seen at ' + n;
    orders[n++ % 20].items.reverse();
  }
}
main();
`;
const orders = Array.from({ length: 20 }, (_, id) => ({ id, total: 0, note: '', items: ['pen', 'ink', `pad ${id}`] }));

export interface HistoryFigures {
  times: Record<'historyBack' | 'historyJump', number[]>;
  /** In MiB: what the history added to the gateway's resident memory, and to the page's heap. */
  memory: { gateway: number; page: number };
}

function residentMiB(pid: number): number {
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`], { encoding: 'utf8' })) / 1024;
}

async function heapMiB(page: Page): Promise<number> {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('HeapProfiler.collectGarbage');
  const { usedSize } = await devtools.send('Runtime.getHeapUsage');
  await devtools.detach();
  return usedSize / 2 ** 20;
}

const stopAt = (n: number): Stop => ({ line: LOOP_LINES[n % 3] as number, name: 'n', value: `${n}` });

export async function historyFigures(browser: Browser, runs: number): Promise<HistoryFigures> {
  const launch = {
    type: 'node',
    request: 'launch',
    name: 'orders',
    program: '${workspaceFolder}/main.js',
    args: [JSON.stringify(orders)],
  };
  const project = makeFolders({
    'main.js': PROGRAM,
    '.vscode/launch.json': JSON.stringify({ configurations: [launch] }),
  });
  const gateway = await runGateway([project.root, '--port', '0', '--no-open', '--state-dir', project.stateDir]);
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const socket = new WebSocket(new URL(`dap${gateway.url.search}`, gateway.url));
  try {
    await Promise.all([prepare(page), once(socket, 'open')]);
    await page.goto(`${gateway.url}&file=main.js`);
    await page.waitForSelector('.view-line');
    await page.keyboard.press('F5');
    await page.waitForSelector('.paused-line');
    await sleep(2000);
    const before = { gateway: residentMiB(gateway.pid), page: await heapMiB(page) };
    socket.send(
      JSON.stringify({
        seq: 1,
        type: 'request',
        command: 'stillpoint/record',
        arguments: { mode: 'steps', limit: STOPS },
      }),
    );
    await page.getByText(/^Stop (10,00\d) of \1$/).waitFor({ timeout: 900_000 });
    await sleep(2000);
    const memory = { gateway: residentMiB(gateway.pid) - before.gateway, page: (await heapMiB(page)) - before.page };

    const timeline = page.getByRole('slider', { name: 'Timeline' });
    const last = Number(await page.locator('[data-variable="n"] .value').textContent());
    const times: HistoryFigures['times'] = { historyBack: [], historyJump: [] };
    for (let run = 0; run < runs; run++) {
      await timeline.press('End');
      let n = last;
      for (let move = 0; move < MOVES; move++) {
        for (const [measure, key, by] of [
          ['historyBack', 'F7', 1],
          ['historyJump', 'PageDown', PAGE],
        ] as const) {
          await sleep(REST_MS);
          n -= by;
          times[measure].push(await timeToStop(page, key, stopAt(n)));
        }
      }
    }
    return { times, memory };
  } finally {
    socket.close();
    await page.close();
    await gateway.stop();
    project.remove();
  }
}
