import { startProxy } from './support/proxy.ts';
import { socketGate } from './support/socket-gate.ts';
import { expect, needs, test } from './support/test.ts';

const screenOf = (page) => page.locator('.xterm-rows');
const inputOf = (page) => page.getByRole('textbox', { name: 'Terminal input' });
const tabsOf = (page) => page.getByRole('tablist', { name: 'Terminals' }).getByRole('tab');
const panelOf = (page) => page.getByRole('tablist', { name: 'Panels' }).getByRole('tab', { selected: true });

async function enter(page, line) {
  await expect(inputOf(page)).toBeFocused();
  await page.keyboard.type(`${line}\n`);
}

test('shells get their keys, resize, copy and paste, and come and go', async ({ open, ide, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open({ 'main.js': '' }, { env: { SHELL: '/bin/sh' } });
  await page.getByRole('tab', { name: 'Terminal' }).click();
  await enter(page, 'stty -ixon; echo first-$((6 * 7)); cat -v');
  await expect(screenOf(page)).toContainText('first-42');
  await ide.press('Control+S');
  await expect(screenOf(page)).toContainText('^S');
  await ide.press('Control+C');

  await ide.press('Control+Shift+`');
  await expect(tabsOf(page)).toHaveCount(2);
  await expect(screenOf(page)).not.toContainText('first-42');
  await enter(page, 'wide=$(stty size | cut -d" " -f2); echo "measured$((1))"');
  await expect(screenOf(page)).toContainText('measured1');
  const width = async () => (await page.locator('.xterm-screen').boundingBox()).width;
  const before = await width();
  await page.setViewportSize({ width: 1000, height: 700 });
  await expect.poll(width).toBeLessThan(before);
  await enter(page, 'clear; [ $(stty size | cut -d" " -f2) -lt $wide ] && echo narrow$((1))');
  await expect(screenOf(page)).toContainText(/^narrow1/);

  await page.locator('.xterm-screen').dblclick({ position: { x: 10, y: 6 } });
  await ide.press('Control+Shift+C');
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe('narrow1');
  await page.keyboard.type('echo pasted-');
  await ide.press('Control+Shift+V');
  await expect(screenOf(page)).toContainText('pasted-narrow1');

  await ide.button('Close Terminal').click();
  await expect(screenOf(page)).toContainText('first-42');
  await ide.press('Control+`');
  await enter(page, 'exit');
  await expect(ide.region('Terminal')).toContainText('No terminal is open');
});

test('a terminal outlasts a reload and a lost link, and shows in two tabs', async ({ serve, ide, page, context }) => {
  const { url } = await serve({ env: { SHELL: '/bin/sh' } });
  const proxy = await startProxy(Number(url.port));
  await ide.goto(Object.assign(new URL(url), { port: proxy.port }));
  await ide.press('Control+`');
  await enter(page, 'kept=yes; seq -f line-%g 60');
  await expect(screenOf(page)).toContainText('line-60');
  await page.reload();
  await expect(screenOf(page)).toContainText('line-60');
  await ide.press('Control+`');
  await expect(inputOf(page)).toBeFocused();
  await expect(async () => {
    await ide.press('Shift+PageUp');
    expect(await screenOf(page).textContent()).toContain('line-1line-2');
  }).toPass({ intervals: [50] });

  proxy.cut();
  await expect(ide.region('Terminal')).toContainText('Reconnecting');
  const other = await context.newPage();
  await other.goto(url.href);
  await other.getByRole('tab', { name: 'Terminal' }).click();
  await enter(other, 'echo meanwhile-$kept');
  await expect(screenOf(other)).toContainText('meanwhile-yes');
  proxy.restore();
  await expect(screenOf(page)).toContainText('meanwhile-yes');
  await expect(tabsOf(page)).toHaveCount(1);
  proxy.close();
});

test('a terminal that is asked for while its socket opens comes when it has', async ({ open, ide, page }) => {
  const gate = socketGate(/\/terminal\b/);
  await gate.fit(page);
  gate.hold();
  const early = async (key, count) => {
    await ide.press(key);
    await expect(panelOf(page)).toHaveText('Terminal');
    gate.release();
    await expect(tabsOf(page)).toHaveCount(count);
    await enter(page, 'echo shell-$((6 * 7))');
    await expect(screenOf(page)).toContainText('shell-42');
    await expect(tabsOf(page)).toHaveCount(count);
  };
  await open({}, { env: { SHELL: '/bin/sh' } });
  await early('Control+Shift+`', 1);
  for (const [key, count] of [
    ['Control+`', 1],
    ['Control+Shift+`', 2],
  ]) {
    await page.getByRole('tab', { name: 'Problems' }).click();
    gate.hold();
    await page.reload();
    await ide.ready();
    await early(key, count);
  }
});

const readers = {
  'main.mjs': [
    "import { createInterface } from 'node:readline/promises';",
    "process.stdout.write('Hello? ');",
    'const lines = createInterface(process.stdin, process.stdout);',
    "const name = await lines.question('Name: ');",
    'lines.close();',
    "console.log('Hi, ' + name);",
  ],
  'main.py': [
    'import sys',
    "print('Hello? ', end='', flush=True)",
    'pass',
    "name = input('Name: ')",
    'pass',
    "print('Hi, ' + name)",
  ],
};

for (const [file, lines] of Object.entries(readers)) {
  test(`${file} reads standard input with no configuration`, async ({ open, ide, page }) => {
    if (file.endsWith('.py')) needs('debugpy');
    await open({ [file]: `${lines.join('\n')}\n` }, { line: 3 });
    await ide.runToLine(3);
    await expect(ide.console).toContainText('Hello?');
    await ide.clickGutter(6);
    await expect(ide.row('Breakpoints', file)).toHaveCount(2);
    await expect(panelOf(page)).toHaveText('Debug Console');
    await ide.press('F5');
    await expect(screenOf(page)).toContainText('Name:');
    await enter(page, 'Ada');
    await ide.expectPausedAt(6, { name: "'Ada'" });
    await ide.press('F5');
    await expect(screenOf(page)).toContainText('Hi, Ada');
    await ide.expectState('idle');
    await expect(screenOf(page)).not.toContainText(/debugger/i);
  });
}

test('a configured terminal takes the focus when its program asks for input', async ({ open, ide, page }) => {
  const launch = { type: 'node', request: 'launch', name: 'ask', program: '${file}', console: 'integratedTerminal' };
  await open({
    'main.js': "process.stdin.once('data', (line) => { console.log('got ' + line); process.exit(); });\n",
    '.vscode/launch.json': JSON.stringify({ configurations: [launch] }),
  });
  await ide.press('F5');
  await expect(page.locator('.xterm textarea')).toBeFocused();
  await page.keyboard.type('Ada\n');
  await expect(screenOf(page)).toContainText('got Ada');
});
