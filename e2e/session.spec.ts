import { descendants, survivors } from '../server/test/support/processes.ts';
import { Ide } from './support/ide.ts';
import { javascript } from './support/programs.ts';
import { startProxy } from './support/proxy.ts';
import { expect, test } from './support/test.ts';

test('a second tab joins the same stop, and either can step', async ({ open, ide, context, page }) => {
  await open(javascript, { line: 12 });
  await ide.runToLine(12);
  const second = new Ide(await context.newPage());
  await second.goto(page.url());
  await second.expectPausedAt(12, { total: '0' });
  await expect(second.console).toContainText('starting');
  await second.press('F10');
  await second.expectPausedAt(13, { total: '3' });
  await page.bringToFront();
  await ide.expectPausedAt(13, { total: '3' });
});

test('a dropped link shows as such and resumes, with nothing lost or doubled', async ({
  project,
  serve,
  ide,
  page,
}) => {
  project.write('main.js', javascript['main.js']);
  const gateway = await serve();
  const proxy = await startProxy(Number(gateway.url.port));
  try {
    const forwarded = Object.assign(new URL(gateway.url), { port: proxy.port });
    await ide.goto(forwarded, { file: 'main.js', line: 12 });
    await ide.runToLine(12);
    const link = page.getByRole('status', { name: 'Connection' });
    await expect(page.locator('[data-server=typescript]')).toHaveAttribute('data-state', 'ready');

    proxy.cut();
    await expect(link).toContainText('Connection lost');
    await ide.press('F10');
    await expect(ide.notice).toContainText('The link to the gateway is down');
    await expect(page.locator('[data-server=typescript]')).toHaveAttribute('data-state', 'starting');
    proxy.restore();
    await expect(link).toHaveText('Connected');
    await expect(ide.notice).toHaveCount(0);

    await ide.expectPausedAt(12, { total: '0' });
    await ide.press('F10');
    await ide.expectPausedAt(13, { total: '3' });
    await expect(ide.console.getByText('starting')).toHaveCount(1);
    await ide.press('Shift+F5');
    await ide.expectState('idle');
    await expect(page.locator('[data-server=typescript]')).toHaveAttribute('data-state', 'ready');
    await ide.hover('add(total', 'add');
    await expect(page.locator('.monaco-hover:visible')).toContainText('function add');
    await expect(page.locator('.monaco-hover:visible').getByText('function', { exact: true })).toHaveCount(1);
  } finally {
    proxy.close();
  }
});

test('a step sends one message, with rows open and a watch set', async ({ open, ide, page }) => {
  const sent = [];
  page.on(
    'websocket',
    (socket) =>
      socket.url().includes('/dap?') && socket.on('framesent', ({ payload }) => sent.push(JSON.parse(payload).command)),
  );
  await open(javascript, { line: 13 });
  await ide.runToLine(13);
  await ide.addWatch('point.x * 2');
  await ide.variable('point').click();
  await expect(ide.value('x')).toHaveText('1');
  await expect(ide.value('point.x * 2', 'Watch')).toHaveText('2');
  sent.length = 0;
  await ide.press('F10');
  await expect(ide.value('x')).toHaveText('4');
  await expect(ide.value('point.x * 2', 'Watch')).toHaveText('8');
  expect(sent).toEqual(['next']);
});

test('steps pressed in quick succession all happen', async ({ open, ide }) => {
  await open({ 'main.js': `let n = 0;\n${'n++;\n'.repeat(8)}` }, { line: 2 });
  await ide.runToLine(2);
  for (let i = 0; i < 4; i++) await ide.press('F10');
  await ide.expectPausedAt(6, { n: '4' });
});

test('a held key steps once for each stop that arrives, and no further once it is let go', async ({
  open,
  ide,
  page,
}) => {
  // The slowest of links: what the gateway sends waits until the test lets it through.
  let waiting: (() => void)[] | undefined;
  let steps = 0;
  let stops = 0;
  await page.routeWebSocket(/\/dap\b/, (socket) => {
    const gateway = socket.connectToServer();
    socket.onMessage((text) => {
      if (text.includes('"command":"next"')) steps++;
      gateway.send(text);
    });
    gateway.onMessage((text) => {
      if (text.includes('"stillpoint/snapshot"')) stops++;
      if (waiting) waiting.push(() => socket.send(text));
      else socket.send(text);
    });
  });
  await open({ 'main.js': `let n = 0;\n${'n++;\n'.repeat(8)}` }, { line: 2 });
  await ide.runToLine(2);
  for (const step of [1, 2, 3]) {
    waiting = [];
    const before = stops;
    await Promise.all(Array.from({ length: 10 }, () => page.keyboard.down('F10')));
    if (step === 3) await page.keyboard.up('F10');
    await expect.poll(() => stops).toBeGreaterThan(before);
    for (const send of waiting) send();
    waiting = undefined;
    await ide.expectPausedAt(2 + step, { n: `${step}` });
  }
  // This goes out after any step that was still queued.
  await ide.evaluate("'n is ' + n");
  await expect(ide.console).toContainText('n is 3');
  expect(steps).toBe(3);
});

test('debug keys never reach the browser, even when they have nothing to do', async ({ serve, ide, page }) => {
  await ide.goto((await serve()).url);
  const reached = await page.evaluate(() =>
    ['F5', 'F10', 'F11', 'F7', 'F24'].filter((key) =>
      document.body.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true })),
    ),
  );
  expect(reached).toEqual(['F24']);
  await expect(ide.notice).toContainText('Open a program');
});

test('every debug action has a key that is no function key', async ({ open, ide }) => {
  await open(javascript, { line: 12 });
  await ide.press('Control+Alt+B');
  await ide.press('Control+Alt+C');
  await ide.expectPausedAt(12);
  await ide.press('Control+Alt+I');
  await ide.expectPausedAt(3);
  await ide.press('Control+Alt+N');
  await ide.expectPausedAt(4);
  await ide.press('Control+Alt+R');
  await ide.expectPausedAt(12);
  await ide.press('Control+Alt+X');
  await ide.expectState('idle');
});

test('the console colours output and keeps markup as text', async ({ open, ide }) => {
  await open({ 'main.js': "console.log('\\x1b[31mred\\nstill red\\x1b[0m <img src=x> é😀');" });
  await ide.press('F5');
  await expect(ide.console).toContainText('still red <img src=x> é😀');
  await expect(ide.console.getByText('still red')).toHaveCSS('color', 'rgb(198, 40, 53)');
  await expect(ide.console.locator('img')).toHaveCount(0);
});

test('a flood of output shows its end, and says that the start was dropped', async ({ open, ide }) => {
  await open({
    'main.js':
      "for (let i = 0; i < 1500; i++) console.log(Array.from({ length: 100 }, (_, j) => 'line ' + (i * 100 + j)).join('\\n'));",
  });
  await ide.press('F5');
  await expect(ide.console.getByText('line 149999')).toBeInViewport();
  await expect(ide.region('Debug Console')).toContainText('Older output was dropped: the console keeps 100,000 lines');
});

test('a crashed adapter is reported, and its program is ended', async ({ open, ide }) => {
  const gateway = await open(javascript, { line: 12 });
  await ide.runToLine(12);
  const adapter = descendants(gateway.pid).find(({ command }) => command.includes('node-adapter'));
  const program = descendants(adapter.pid);
  process.kill(adapter.pid, 'SIGKILL');
  await expect(ide.notice).toContainText('Node adapter was killed by SIGKILL');
  await expect(ide.notice.locator('code')).toHaveText('stillpoint doctor');
  await ide.expectState('idle');
  await expect.poll(() => survivors(program)).toEqual([]);
  await ide.press('F5');
  await ide.expectPausedAt(12);
  await expect(ide.notice).toHaveCount(0);
});

for (const signal of ['SIGINT', 'SIGKILL']) {
  test(`a gateway ended by ${signal} leaves no process`, async ({ open, ide, page }) => {
    const stubborn = "process.on('SIGTERM', () => {}); setInterval(() => {}, 1000);";
    const program = `${stubborn}\nrequire('node:child_process').spawn(process.execPath, ['-e', "${stubborn}"], { detached: true });\nconsole.log('ready');\n`;
    const gateway = await open({ 'main.js': program }, { line: 3 });
    await ide.runToLine(3);
    await expect(page.locator('[data-server=typescript]')).toHaveAttribute('data-state', 'ready');
    const all = descendants(gateway.pid);
    for (const part of ['--lsp', 'node-adapter', 'main.js', 'setInterval'])
      expect(all.map(({ command }) => command).join('\n')).toContain(part);
    await gateway.stop(signal);
    await expect.poll(() => survivors(all)).toEqual([]);
  });
}

test('a file that no debugger takes says so', async ({ open, ide }) => {
  await open({ 'notes.txt': 'hello' });
  await ide.press('F5');
  await expect(ide.notice).toContainText('There is no debugger for notes.txt');
  await ide.expectState('idle');
});

test('two sessions run at once, and each is stepped and stopped alone', async ({ open, ide }) => {
  await open({
    'one.js': "let who = 'one';\ndebugger;\nwho += '!';\nwho += '?';\n",
    'two.js': "let who = 'two';\n\ndebugger;\n",
  });
  await ide.press('F5');
  await ide.expectPausedAt(2, { who: "'one'" });
  await ide.row('Files', 'two.js').click();
  await ide.expectTab('two.js');
  await ide.button('Start').click();
  const sessions = ide.region('Call Stack').locator('.session');
  await expect(sessions).toHaveText([/one\.js.*paused/, /two\.js.*paused/]);
  await expect(ide.value('who')).toHaveText("'one'");

  await ide.row('Call Stack', 'two.js:3').click();
  await ide.expectPausedAt(3, { who: "'two'" });
  await ide.press('Shift+F5');
  await expect(sessions).toHaveCount(0);
  await ide.expectPausedAt(2, { who: "'one'" });
  await ide.press('F10');
  await ide.expectPausedAt(3, { who: "'one'" });
});
