import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from '@playwright/test';
import { WebSocket } from 'ws';
import { CONSOLES, FLOODS, floodLaunch, floodPrograms, LOGPOINT } from '../../server/test/faults/flood-programs.ts';
import { lineOf, makeFolders } from '../../server/test/support/folders.ts';
import { runGateway } from '../../server/test/support/processes.ts';
import { table } from './report.ts';
import { percentile, prepare } from './timing.ts';

/** Long enough to fill the console, and for any queue to grow. */
const FLOOD_MS = 2000;
const GIVE_UP_MS = 30_000;
const RUNTIMES = { 'flood.js': 'Node', 'flood.py': 'Python' };

const reach = (page: Page, state: string): Promise<unknown> =>
  page.waitForSelector(`body[data-debug-state=${state}]`, { timeout: GIVE_UP_MS });

/** From the key's keydown to the page's change of state. */
async function timePause(page: Page): Promise<number> {
  await page.evaluate(() => {
    window.reached = new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (document.body.dataset.debugState !== 'paused') return;
        observer.disconnect();
        resolve(performance.now() - window.pressedAt);
      });
      observer.observe(document.body, { attributes: true });
    });
  });
  await page.keyboard.press('F6');
  await reach(page, 'paused');
  return page.evaluate(() => window.reached);
}

/** The samples of each flood, from one gateway and one page. */
async function column(browser: Browser, file: string, console: string, runs: number): Promise<number[][]> {
  const configurations = Object.keys(FLOODS).map((flood) => floodLaunch(file, console, flood));
  const project = makeFolders({ ...floodPrograms, '.vscode/launch.json': JSON.stringify({ configurations }) });
  const { url, stop } = await runGateway([project.root, '--port=0', '--no-open', '--state-dir', project.stateDir]);
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  // It doesn't join, so the page is the only viewer.
  const socket = new WebSocket(new URL(`dap${url.search}`, url));
  const ask = (command: string, args: object): void =>
    socket.send(JSON.stringify({ seq: 1, type: 'request', command, arguments: args }));
  try {
    await Promise.all([prepare(page), once(socket, 'open')]);
    await page.goto(`${url}&file=${file}`);
    await page.waitForSelector('.view-line');
    const place = { path: project.path(file), line: lineOf(floodPrograms[file], LOGPOINT.word) };
    const put = [{ id: 'one', kind: 'source', enabled: true, ...place, logMessage: LOGPOINT.logMessage }];
    ask('stillpoint/editBreakpoints', { put });
    const all: number[][] = [];
    for (const { name, args } of configurations) {
      const times: number[] = [];
      ask('stillpoint/start', { configuration: name });
      while (times.length < runs) {
        if (times.length > 0) await page.keyboard.press('F5');
        await reach(page, 'running');
        // A logpoint's text goes to the console, wherever the program's does.
        const panel = CONSOLES[args[0] === 'logpoint' ? 'internalConsole' : console];
        await page.getByRole('tab', { name: panel, exact: true }).click();
        await sleep(FLOOD_MS);
        times.push(await timePause(page));
      }
      ask('stillpoint/stop', {});
      await reach(page, 'idle');
      all.push(times);
    }
    return all;
  } finally {
    socket.close();
    await page.close();
    await stop();
    project.remove();
  }
}

export async function floodsTable(browser: Browser, runs: number): Promise<string> {
  const head = ['Pause under a flood, median (slowest)'];
  const rows = Object.values(FLOODS).map((title) => [title]);
  for (const [file, runtime] of Object.entries(RUNTIMES)) {
    for (const [console, place] of Object.entries(CONSOLES)) {
      head.push(`${runtime}, ${place}`);
      for (const [index, times] of (await column(browser, file, console, runs)).entries())
        rows[index]?.push(`${percentile(times, 0.5).toFixed(0)} ms (${percentile(times, 1).toFixed(0)})`);
    }
  }
  return table(head, rows);
}
