import { hold } from './support/holding.ts';
import { javascript } from './support/programs.ts';
import { expect, test } from './support/test.ts';

const projects = [
  {
    language: 'TypeScript',
    files: {
      'main.ts': "import { greet } from './lib/greet';\nconst wrong: number = greet('é😀');\n",
      'lib/greet.ts':
        "\n/** Says hello. */\nexport function greet(person: string): string {\n  return 'hello ' + person;\n}\n",
    },
    defined: 'greet.ts',
    error: "is not assignable to type 'number'",
  },
  {
    language: 'JavaScript',
    files: {
      'main.js': "import { greet } from './lib/greet.js';\nconst wrong = greet('é😀') +;\n",
      'lib/greet.js': "\n/** Says hello. */\nexport function greet(person = '') {\n  return 'hello ' + person;\n}\n",
    },
    defined: 'greet.js',
    error: 'Expression expected',
  },
  {
    language: 'Python',
    files: {
      'main.py': "from lib.greet import greet\nwrong: int = greet('é😀')\n",
      'lib/greet.py': '\n\ndef greet(person: str) -> str:\n    """Says hello."""\n    return "hello " + person\n',
    },
    defined: 'greet.py',
    error: 'is not assignable to declared type "int"',
  },
];

for (const { language, files, defined, error } of projects) {
  test(`${language} has diagnostics, hover, completion, signatures and definitions`, async ({ open, ide, page }) => {
    await open(files);
    await ide.expectLines('.view-overlays .squiggly-error', [2]);
    await ide.press('F8');
    await expect(page.locator('.marker-widget')).toContainText(error);
    await ide.press('Escape');
    await expect(page.locator('.marker-widget')).toHaveCount(0);

    await ide.hover('= greet(', 'greet');
    await expect(page.locator('.monaco-hover:visible')).toContainText('Says hello.');

    await ide.press('Control+End');
    await page.keyboard.type('gree');
    await page
      .locator('.suggest-widget')
      .getByRole('option', { name: /^greet\b/ })
      .click();
    await page.keyboard.type('(');
    await expect(page.locator('.parameter-hints-widget')).toContainText('person');
    await ide.press('Escape');

    await ide.clickWord('= greet(', 'greet');
    await ide.press('F12');
    await ide.expectTab(defined);
    await expect(page.locator('.status-line')).toContainText('Ln 3,');
  });
}

test('the address opens a file at a line, focused, and loses its token', async ({ open, ide, page }) => {
  await open({ 'a b/é#%.js': 'one;\ntwo;\nthree;\n' }, { line: 2 });
  await page.keyboard.type('/**/');
  await expect(ide.editor).toContainText('/**/two;');
  expect(page.url()).not.toContain('token');
});

test('a definition outside the workspace opens read-only', async ({ open, ide, page }) => {
  await open({ 'main.ts': "const n: string = parseFloat('1');\n" });
  await ide.expectLines('.view-overlays .squiggly-error', [1]);
  await ide.clickWord('parseFloat');
  await ide.press('F12');
  await ide.expectTab('lib.es5.d.ts');
  await expect(ide.region('Editor')).toContainText('Read-only. This file is outside the workspace.');
  await page.keyboard.type('x');
  await expect(ide.editor).toContainText(/function\sparseFloat/);
  await ide.expectTab('lib.es5.d.ts');
});

test('a frame outside the workspace opens read-only', async ({ open, ide, project }) => {
  project.write('../beside.js', 'exports.twice = (n) => {\n  return n * 2;\n};\n');
  await open({ 'main.js': "const { twice } = require('../beside.js');\ntwice(4);\n" }, { line: 2 });
  await ide.runToLine(2);
  await ide.press('F11');
  await ide.expectTab('beside.js');
  await ide.expectPausedAt(2, { n: '4' });
  await expect(ide.region('Editor')).toContainText('Read-only');
});

test('a file that cannot be shown says why', async ({ open, ide }) => {
  const gateway = await open({ 'data.bin': Buffer.from([1, 0, 2]) });
  await expect(ide.region('Editor').getByRole('alert')).toHaveText('data.bin is a binary file.');
  await ide.goto(gateway.url, { file: '../state' });
  await expect(ide.region('Editor').getByRole('alert')).toContainText('leads outside the workspace');
});

test('code is coloured by its grammar, light and dark as the system is', async ({ open, ide, page }) => {
  await open(javascript);
  const keyword = ide.editor.getByText('function', { exact: true }).first();
  await expect(keyword).toHaveCSS('color', 'rgb(207, 34, 46)');
  // The other theme needs nothing from the gateway, which may be slow or away.
  await hold(page, '**/assets/**');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(keyword).toHaveCSS('color', 'rgb(255, 123, 114)');
  await expect(page.locator('.monaco-editor-background').first()).toHaveCSS('background-color', 'rgb(20, 22, 28)');
  await ide.button('Theme').click();
  await ide.choose('Light');
  await expect(keyword).toHaveCSS('color', 'rgb(207, 34, 46)');
});

test('everything works under a base path', async ({ open, ide, project, page }) => {
  const strays = [];
  page.on(
    'request',
    (request) => new URL(request.url()).pathname.startsWith('/tools/debug/') || strays.push(request.url()),
  );
  await open(
    { 'main.ts': "const n: number = 'one';\nconsole.log(n);\n" },
    { line: 2, args: [project.root, '--base-path', 'tools/debug'] },
  );
  await ide.expectLines('.view-overlays .squiggly-error', [1]);
  await ide.runToLine(2, { n: "'one'" });
  await page.reload();
  await ide.expectPausedAt(2);
  expect(strays).toEqual([]);
});
