import { once } from 'node:events';
import { readdirSync, readlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { getHeapStatistics, queryObjects } from 'node:v8';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { Connection } from '../../src/debug/connection.ts';
import { Session } from '../../src/debug/session.ts';
import { Link } from '../../src/gateway/link.ts';
import { Leader } from '../../src/process/leader.ts';
import { Screen } from '../../src/terminal/screen.ts';
import { shorten } from '../limits/edges.ts';
import { openGateway, TOKEN } from '../support/gateway.ts';
import { descendants } from '../support/processes.ts';
import { ALL_FAULTS } from './aftermath.ts';
import { Driver } from './driver.ts';

const [SESSIONS, TABS] = ALL_FAULTS ? [200, 30] : [4, 3];
/** The engine's compiled code and caches grow for a while. */
const HEAP_SLACK = 6 * 2 ** 20;

const files = { 'a.js': 'let n = 1;\nconsole.log({ n });\ndebugger;\nn++;\nn++;\n' };

/** xterm.js keeps its newest terminal, and so a session, and a stray object may linger. A leak is one for each use. */
const MOST_KEPT = [
  [Session, 2],
  [Connection, 2],
  [Screen, 2],
  [Link, 2],
  [Leader, 5],
];

/** Each count follows a full collection. */
const leaked = () =>
  MOST_KEPT.filter(([kind, most]) => queryObjects(kind, { format: 'count' }) > most).map(([kind]) => kind.name);

function descriptors() {
  const kindOf = (fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`).replace(/\d+/g, '');
    } catch {
      return [];
    }
  };
  return readdirSync('/proc/self/fd').flatMap(kindOf);
}

/** The descriptors beyond `earlier`, which may have held the pipes of a process that had only just ended. */
function descriptorsSince(earlier) {
  const now = descriptors();
  for (const kind of earlier) if (now.includes(kind)) now.splice(now.indexOf(kind), 1);
  return now;
}

test.runIf(process.platform === 'linux')(
  'after many sessions and tabs, processes, descriptors and memory are back where they began',
  { timeout: 60_000 + 5000 * SESSIONS },
  async () => {
    shorten({ warmServerMs: 10 });
    const gateway = await openGateway(files);
    const socketTo = (route) =>
      new WebSocket(new URL(route, gateway.url), { headers: { authorization: `Bearer ${TOKEN}` } });

    const openTab = async (page) => {
      const clients = await Promise.all(
        ['terminal', `lsp/typescript?page=${page}`].map((route) => gateway.connect(route)),
      );
      const [terminal, language] = clients;
      const sockets = ['events', 'history', 'drafts', 'inspector'].map(socketTo);
      await Promise.all(sockets.map((socket) => once(socket, 'open')));
      const driver = await Driver.join(socketTo('dap'));
      const params = { processId: null, rootUri: pathToFileURL(gateway.root).href, capabilities: {} };
      language.send({ jsonrpc: '2.0', id: 1, method: 'initialize', params });
      await language.find(({ id, result }) => id === 1 && result);
      return { driver, terminal, sockets: [...sockets, driver.socket, ...clients.map(({ socket }) => socket)] };
    };

    const use = async (sessions, tabCount) => {
      const tabs = await Promise.all(Array.from({ length: tabCount }, (_, page) => openTab(page)));
      const [{ driver, terminal }] = tabs;
      // Half the tabs go as a crashed browser's do.
      const close = ({ sockets }, index) => sockets.map((socket) => (index % 2 ? socket.terminate() : socket.close()));
      for (let count = 0; count < sessions; count++) {
        await driver.send('stillpoint/start', { file: 'a.js' });
        await driver.reach('paused');
        if (count === 0) tabs.slice(1).forEach(close);
        await driver.send(count % 2 ? 'stillpoint/stop' : 'continue', { threadId: driver.snapshot.threadId });
        await driver.allEnded();
      }
      // What is kept on purpose, within its limit, is let go as a user would.
      for (const { id } of terminal.messages.findLast(({ type }) => type === 'list').terminals)
        terminal.send({ type: 'close', id });
      await gateway.http('api/inspector/clear', { method: 'POST', body: {} });
      close(tabs[0], 0);
      await expect
        .poll(() => descendants(process.pid).filter(({ command }) => !/^ps |^\/bin\/sh -c while/.test(command)))
        .toEqual([]);
    };

    // The first use loads modules, and opens what they keep open.
    await use(1, 1);
    await gateway.http('healthz');
    // For its collection.
    queryObjects(Link);
    const count = () => descendants(process.pid).length;
    const before = { processes: count(), descriptors: descriptors(), heap: getHeapStatistics().used_heap_size };
    await use(SESSIONS, TABS);
    await expect.poll(count).toBe(before.processes);
    await expect.poll(() => descriptorsSince(before.descriptors)).toEqual([]);
    await expect.poll(leaked).toEqual([]);
    expect(getHeapStatistics().used_heap_size - before.heap).toBeLessThan(HEAP_SLACK);
  },
);
