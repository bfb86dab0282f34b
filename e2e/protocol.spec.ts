// One walk through the screen for each adapter in the manual's table of requests and events.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { WebSocket } from 'ws';
import { expect, lineOf, needs } from './support/test.ts';
import { launchFile, test } from './support/tour.ts';
import { dropsWatchpoints } from './support/watchpoints.ts';

test.describe.configure({ timeout: 240_000 });

const clipboard = (page) => expect.poll(() => page.evaluate(() => navigator.clipboard.readText()));

const script = `const inner = (n) => n + 1;
function outer(n) {
  const doubled = n * 2;
  return doubled;
}
const state = { count: 255, get costly() { return 'computed'; }, many: Array.from({ length: 250 }, (_, i) => i * i) };
let result = outer(inner(1));
const first = 1, second = first + 1; result += second;
const deep = (n) => n ? deep(n - 1) + 1 : eval('debugger; 0');
deep(120);
try { throw new Error('quiet'); } catch {}
try { throw new Error('loud', { cause: new TypeError('the root') }); } catch {}
while (!state.done);
console.log(new Error('result ' + result).stack);
`;

test('node', async ({ tour, ide, page, project }) => {
  const at = (part) => lineOf(script, part);
  await tour('node', { 'main.js': script }, { line: at('let result') });
  await ide.runToLine(at('let result'));

  await test.step('values: lazy, paged, copied, hexadecimal, set, located', async () => {
    await ide.variable('state').click();
    await expect(ide.variable('costly')).not.toContainText('computed');
    await ide.button('Evaluate costly').click();
    await expect(ide.value('costly')).toHaveText("'computed'");
    await ide.menu(ide.variable('count'), 'Copy as Expression');
    await clipboard(page).toBe('state.count');
    await ide.menu(ide.variable('count'), 'Add to Watch');
    await ide.button('Hexadecimal Display').click();
    await expect(ide.value('state.count', 'Watch')).toHaveText('0xff');
    await ide.button('Hexadecimal Display').click();
    await expect(ide.value('count')).toHaveText('255');
    await ide.setValue('state.count', '6 * 7', 'Watch');
    await expect(ide.value('count')).toHaveText('42');
    await ide.setValue('count', '43');
    await expect(ide.value('state.count', 'Watch')).toHaveText('43');
    await ide.menu(ide.variable('count'), 'Copy Value');
    await clipboard(page).toBe('43');
    await ide.variable('many').click();
    await expect(ide.variable('length')).toContainText('250');
    await ide.row('Variables', '[200 … 249]').click();
    await expect(ide.value('201')).toHaveText('40401');
    await ide.variable('state').click();
    await ide.menu(ide.variable('outer'), 'Go to Value');
    await expect(page.locator('.status-line')).toContainText(`Ln ${at('function outer')},`);
  });

  await test.step('the console completes, recalls and expands', async () => {
    await ide.prompt.pressSequentially('state.cou');
    await expect(page.getByRole('option')).toHaveText([/^count/]);
    await ide.press('Tab');
    await ide.press('Enter');
    await expect(ide.console.locator('[data-category=result]')).toHaveText('43');
    await ide.press('ArrowUp');
    await expect(ide.prompt).toHaveValue('state.count');
    await ide.evaluate('({ nested: { deep: 7 } })');
    await ide.console.getByRole('treeitem').click();
    await expect(ide.value('nested', 'Debug Console')).toHaveText('{ deep: 7 }');
  });

  await test.step('step into a chosen call, and restart its frame', async () => {
    await ide.press('Control+F11');
    await page.getByRole('menuitem', { name: /^outer/ }).click();
    await ide.expectPausedAt(at('const doubled'), { n: '2' });
    await ide.press('F10');
    await ide.expectPausedAt(at('return doubled'), { doubled: '4' });
    await ide.menu(ide.row('Call Stack', 'outer'), 'Restart Frame');
    await ide.expectPausedAt(at('const doubled'));
    await ide.press('Shift+F11');
    await expect(ide.row('Call Stack', 'outer')).toHaveCount(0);
    await ide.expectState('paused');
  });

  await test.step('an inline breakpoint stops in the middle of a line', async () => {
    await ide.clickWord('result += second', 'result');
    await ide.press('Shift+F9');
    await expect(ide.row('Breakpoints', `main.js:${at('const first')}:38`)).toHaveAttribute('data-state', 'verified');
    await ide.press('F5');
    await ide.expectPausedAt(at('const first'), { second: '2', result: '4' });
  });

  await test.step('a source with no file opens, and a deep stack comes in pages', async () => {
    await ide.press('F5');
    await expect(ide.region('Editor')).toContainText('This source comes from the debugger');
    await expect(ide.editor).toContainText(/debugger;\s0/);
    await ide.region('Call Stack').getByRole('tree').press('End');
    await expect(ide.row('Call Stack', /^deep/)).toHaveCount(49);
    await ide.row('Call Stack', 'Load more frames').click();
    await expect.poll(() => ide.row('Call Stack', /^deep/).count()).toBeGreaterThan(49);
    await ide.showPanel('Loaded Sources');
    await ide.row('Loaded Sources', /^main\.js/).click();
    await ide.expectTab('main.js');
    await ide.showPanel('Debug Console');
  });

  await test.step('an exception filter with a condition shows the inner cause', async () => {
    await ide.menu(ide.row('Breakpoints', /^Caught Exceptions/), 'Edit Condition…');
    await ide.fillDialog({ Condition: "error.message === 'loud'" });
    await expect(ide.row('Breakpoints', /^Caught Exceptions/)).toContainText('loud');
    await ide.press('F5');
    await ide.expectPausedAt(at("'loud'"));
    await expect(page.getByRole('alert', { name: 'Exception' })).toContainText(
      /Error loud.*Caused by TypeError the root/s,
    );
  });

  await test.step('pause, run to the cursor, and follow a link in the output', async () => {
    await ide.press('F5');
    await expect(ide.region('Call Stack')).toContainText(/running as process \d+/);
    await ide.press('F6');
    await ide.expectPausedAt(at('while'));
    await ide.evaluate('state.done = true');
    await expect(ide.console).toContainText(/state.done = true\s*true/);
    await ide.clickWord('console.log');
    await ide.press('Control+F10');
    await ide.expectPausedAt(at('console.log'));
    await ide.press('F5');
    await expect(ide.console).toContainText('exited with code 0');
    await ide.clickWord('const inner');
    await ide.console.getByRole('button', { name: /main\.js:14:/ }).click();
    await expect(page.locator('.status-line')).toContainText('Ln 14,');
  });

  await test.step('running without debugging passes every breakpoint', async () => {
    await ide.press('Control+F5');
    await expect(page.getByRole('status', { name: 'Session' })).toContainText('Running without debugging');
    await expect(ide.region('Call Stack')).toContainText(/running as process \d+/);
    await ide.press('Shift+F5');
    await ide.expectState('idle');
  });

  await test.step('attach, then detach and leave the program running', async () => {
    const path = project.write(
      'server.js',
      "let ticks = 0;\nsetInterval(() => {\n  ticks++;\n  console.log('tick');\n}, 50);\nsetTimeout(process.exit, 200_000);\n",
    );
    const program = spawn(process.execPath, ['--inspect=127.0.0.1:0', path]);
    try {
      const port = Number(/:(\d+)\//.exec(`${await once(program.stderr, 'data')}`)[1]);
      const [[name, text]] = Object.entries(launchFile({ type: 'node', request: 'attach', port }));
      project.write(name, text);
      await ide.goto(page.url(), { file: 'server.js', line: 3 });
      await ide.runToLine(3);
      await ide.press('F1');
      await page.keyboard.type('Detach\n');
      await ide.expectState('idle');
      program.stdout.read();
      await once(program.stdout, 'data');
      expect(program.exitCode).toBeNull();
    } finally {
      program.kill();
    }
  });
});

test('debugpy', async ({ tour, ide, page }) => {
  needs('debugpy');
  const program =
    "import json\ndef greet(name):\n    return 'hello ' + name\n\ndef main():\n    n = 1\n    n = 2\n    print('n is', n)\n    greet('you')\n\nmain()\n";
  await tour(
    'debugpy',
    { 'main.py': program, ...launchFile({ type: 'debugpy', program: '${file}', console: 'internalConsole' }) },
    { line: 7 },
  );
  await ide.button('Add Function Breakpoint').click();
  await ide.fillDialog({ Function: 'greet' });
  await ide.clickGutter(7);
  await ide.press('F5');
  await ide.expectPausedAt(7, { n: '1' });
  await expect(page.getByRole('tab', { name: 'Disassembly' })).toHaveCount(0);

  // Lines are chosen in a text that has one more than the running code.
  await ide.editor.click();
  await ide.press('Control+Home');
  await ide.press('Enter');
  await ide.expectPausedAt(8);
  await ide.clickGutter(9, 'right');
  await ide.choose('Jump to Line');
  await ide.expectPausedAt(9, { n: '1' });
  await ide.clickGutter(10, 'right');
  await ide.choose('Run to Line');
  await ide.expectPausedAt(10, { n: '1' });
  await ide.editor.click();
  await ide.press('Control+Z');
  await ide.expectPausedAt(9);
  await ide.press('F5');
  await expect(ide.value('name')).toHaveText("'you'");
  await expect(ide.console).toContainText('n is 1');

  await ide.showPanel('Modules');
  await expect(ide.row('Modules', '__main__')).toContainText('main.py');
  await ide.button('Disable All Breakpoints').click();
  await expect(ide.region('Breakpoints').locator('[data-state=disabled]')).toHaveCount(2);
  await ide.button('Remove All Breakpoints').click();
  await expect(ide.region('Breakpoints').locator('[data-state]')).toHaveCount(0);
});

const native = `#include <stdio.h>
int counter = 1;
static int twice(int value) {
  return value * 2;
}
int main(void) {
  char word[] = "hello";
  int total = twice(counter);
  total += 40;
  printf("%s %d\\n", word, total);
  return 0;
}
`;

test('lldb-dap', async ({ tour, ide }) => {
  needs('lldb-dap', 'cc');
  await tour('lldb-dap', { 'main.c': native, ...launchFile({ type: 'lldb-dap', program: '${file}' }) }, { line: 4 });
  await ide.runToLine(4, { value: '1' });

  // Every frame's scope has the same reference here, so each must still show and set its own variables.
  await ide.row('Call Stack', /^main/).click();
  await expect(ide.value('word')).toHaveText('"hello"');
  await ide.row('Call Stack', /^twice/).click();
  await ide.setValue('value', '5');
  await expect(ide.value('value')).toHaveText('5');

  await ide.clickGutter(9, 'right');
  await ide.choose('Run to Line');
  await ide.expectPausedAt(9, { total: '10' });
  await ide.menu(ide.variable('total'), 'Break When Value Changes');
  await expect(ide.row('Breakpoints', 'total changes')).toHaveAttribute('data-state', 'verified');
  if (dropsWatchpoints()) console.warn("Not checked: a data breakpoint's stop. This machine fires no watchpoints.");
  else {
    await ide.press('F5');
    await ide.expectPausedAt(10, { total: '50' });
  }

  await ide.button('Restart').click();
  await ide.expectPausedAt(4, { value: '1' });
  await expect(ide.row('Breakpoints', 'total changes')).toHaveCount(0);
});

test('gdb', async ({ tour, ide, page }) => {
  needs('gdb-adapter', 'cc');
  await tour('gdb', { 'main.c': native, ...launchFile({ type: 'gdb', program: '${file}' }) }, { line: 9 });
  await ide.runToLine(9, { total: '2' });

  await ide.showPanel('Disassembly');
  const current = ide.region('Disassembly').locator('.current');
  await expect(current).toContainText('main.c:9');
  await expect(current).toBeInViewport();
  const addressAfter = (count) =>
    ide
      .region('Disassembly')
      .locator(`.current${' + *'.repeat(count)} .address`)
      .textContent();
  const [next, later] = [await addressAfter(1), await addressAfter(3)];
  await ide.button('Step Over Instruction').click();
  await expect(current).toContainText(next);
  await ide.menu(ide.row('Disassembly', later), 'Add Breakpoint');
  await expect(ide.row('Breakpoints', later)).toHaveAttribute('data-state', 'verified');

  await ide.showPanel('Memory');
  await page.getByRole('textbox', { name: 'Address or expression' }).fill('&word');
  await ide.press('Enter');
  await expect(page.getByRole('grid')).toContainText(/68\s*65\s*6c\s*6c\s*6f\s*00.*hello/);
  await page.locator('#byte-1').click();
  await page.keyboard.type('61');
  await expect(page.getByRole('grid').locator('.changed')).toHaveText(['61']);

  await ide.showPanel('Disassembly');
  await ide.press('F5');
  await expect(current).toContainText(later);
  await ide.press('F5');
  await expect(ide.console).toContainText('hallo 42');
});

test('js-debug', async ({ tour, ide, page }) => {
  needs('js-debug');
  await tour(
    'js-debug',
    {
      'main.js': 'let n = 20, list = [], bytes = new Uint8Array([1, 2]);\nn += 1;\nn *= bytes[1];\n',
      ...launchFile({ type: 'js-debug', program: '${file}' }),
    },
    { line: 2 },
  );
  await ide.runToLine(2, { n: '20' });
  await expect(ide.region('Call Stack').locator('.session')).toHaveText([/^js-debug.*running/, /^main\.js.*paused/]);
  await ide.press('F10');
  await ide.expectPausedAt(3, { n: '21' });
  // This completion replaces the dot, and leaves its placeholder selected.
  await ide.prompt.pressSequentially('list.');
  await page.getByRole('option', { name: '[index]' }).click();
  await page.keyboard.type('1');
  await expect(ide.prompt).toHaveValue('list[1]');
  await ide.addWatch('bytes[1]');
  await ide.menu(ide.variable('bytes'), 'View Memory');
  await page.locator('#byte-1').click();
  await page.keyboard.type('09');
  await expect(ide.value('bytes[1]', 'Watch')).toHaveText('9');
  await ide.press('Shift+F5');
  await ide.expectState('idle');
});

test('codelldb', async ({ tour, ide, project }) => {
  needs('js-debug', 'cc');
  // It comes in the package that has js-debug, for one platform, and is added as any user's adapter is.
  const command = join(
    process.env.STILLPOINT_JS_DEBUG,
    `../../codelldb/${process.platform}-${process.arch}/adapter/codelldb`,
  );
  test.skip(!existsSync(command) && !process.env.REQUIRE_TOOLCHAINS, 'needs CodeLLDB');
  project.write(
    '../state/config.json',
    JSON.stringify({ adapters: { codelldb: { command, args: ['--port', '${port}'] } } }),
  );
  execFileSync('cc', ['-g', '-o', project.path('main'), project.write('main.c', native)]);
  const launch = launchFile({
    type: 'codelldb',
    program: '${workspaceFolder}/main',
    terminal: 'console',
    reverseDebugging: true,
  });
  await tour('codelldb', { 'main.c': native, ...launch }, { line: 9 });
  await ide.runToLine(9, { total: '2' });
  // It offers this only once it has read its configuration.
  await expect(ide.button('Reverse Step')).toBeEnabled();
});

test('scripted', async ({ tour, ide, page, project }) => {
  const adapter = {
    command: process.execPath,
    args: [fileURLToPath(new URL('../server/test/support/scripted-adapter.js', import.meta.url))],
  };
  const language = {
    extensions: ['.script'],
    configurations: [{ type: 'scripted', request: 'launch', name: 'script', program: '${file}' }],
  };
  project.write(
    '../state/config.json',
    JSON.stringify({ adapters: { scripted: adapter }, languages: { script: language } }),
  );
  const gateway = await tour('scripted', { 'a.script': 'one\ntwo\nthree\nfour\n' });
  await ide.press('F5');
  await ide.expectPausedAt(1);
  await expect(ide.button('Reverse Step')).toHaveCount(0);
  await ide.evaluate('upgrade');

  await test.step("the adapter's own way back", async () => {
    for (const line of [2, 3, 4]) {
      await ide.press('F10');
      await ide.expectPausedAt(line);
    }
    await ide.button('Reverse Step').click();
    await ide.expectPausedAt(3, { text: 'three' });
    await ide.button('Reverse Continue').click();
    await ide.expectPausedAt(1, { text: 'one' });
  });

  await test.step('progress, groups, a filter and a formatted error', async () => {
    await ide.evaluate('work');
    await expect(page.getByRole('status', { name: 'Indexing' })).toHaveText('Indexing · symbols · 40%');
    await ide.button('Cancel Indexing').click();
    await expect(page.getByRole('status', { name: 'Indexing' })).toHaveCount(0);
    await ide.evaluate('fail');
    await expect(ide.console).toContainText('No <b>symbol</b> in libc.');
    await ide.evaluate('group');
    await expect(ide.notice).toContainText('Licence expires soon');
    await ide.button('Dismiss').click();
    await expect(ide.console).not.toContainText('hidden');
    await ide.button('Expand Group').click();
    await expect(ide.console).toContainText('hidden');
    await page.getByRole('textbox', { name: 'Filter Output' }).fill('OUTER');
    await expect(ide.console.locator('.console-line')).toHaveText(['a.script:2outer']);
    await ide.button('a.script:2').click();
    await expect(page.locator('.status-line')).toContainText('Ln 2,');
  });

  await test.step('one thread steps alone and is terminated', async () => {
    await ide.evaluate('spawn');
    await ide.menu(ide.row('Call Stack', /^helper/), 'Step Over in This Thread Only');
    await ide.expectPausedAt(2);
    await ide.menu(ide.row('Call Stack', /^helper/), 'Terminate Thread');
    await expect(ide.row('Call Stack', /^helper/)).toHaveCount(0);
    await ide.expectState('paused');
  });

  await test.step('changes made from elsewhere show', async () => {
    await ide.showPanel('Memory');
    await page.getByRole('textbox', { name: 'Address or expression' }).fill('0x10');
    await ide.press('Enter');
    await expect(page.locator('#byte-0')).toHaveText('00');
    const other = new WebSocket(new URL(`dap${gateway.url.search}`, gateway.url));
    await once(other, 'open');
    other.send(JSON.stringify({ seq: 1, type: 'request', command: 'scripted/poke' }));
    await expect(page.locator('#byte-0')).toHaveText('01');
    other.send(JSON.stringify({ seq: 2, type: 'request', command: 'scripted/meddle' }));
    await ide.expectPausedAt(3, { text: 'three' });
    other.close();
  });
});
