import { readFileSync } from 'node:fs';
import { expect, lineOf, test } from './support/test.ts';

const APP = `const given = process.argv.slice(2).join(' ');\nconsole.log('given:', given);\n`;
const picker = (page) => page.getByRole('button', { name: /^Launch configuration/ });

test('F5 runs the first valid configuration after its task and inputs, and a bad one leads to its line', async ({
  open,
  ide,
  page,
}) => {
  const launch = `{
  // As people have it.
  "configurations": [
    { "name": "Broken", "request": "launch",
      "type": "cobol" },
    { "name": "App", "type": "node", "request": "launch", "program": "app.js", "preLaunchTask": "build",
      "args": ["\${input:who}", "\${input:mode}", "\${lineNumber}:\${selectedText}"], },
  ],
  "inputs": [
    { "id": "who", "type": "promptString", "description": "Who is it for?", "default": "world" },
    { "id": "mode", "type": "pickString", "description": "Mode", "options": ["fast", "slow"] },
  ],
}`;
  const tasks = '{ "tasks": [{ "label": "build", "type": "shell", "command": "echo built $((6 * 7))" }] }';
  await open({ 'app.js': APP, '.vscode/launch.json': launch, '.vscode/tasks.json': tasks }, { line: 2 });
  await expect(picker(page)).toHaveText('App');
  await ide.press('F9');
  for (let count = 0; count < 3; count++) await ide.press('Shift+ArrowRight');
  await ide.press('F5');
  await expect(page.getByLabel('Who is it for?')).toHaveValue('world');
  await page.keyboard.type('you');
  for (const key of ['Tab', 'ArrowDown', 'Enter']) await ide.press(key);
  await ide.expectPausedAt(2, { given: /you slow 2:con/ });
  await expect(ide.console).toContainText('built 42');
  await ide.press('Shift+F5');
  await ide.expectState('idle');

  await ide.button('1 configuration problem').click();
  await page.getByRole('button', { name: /launch.json:5.*"cobol"/ }).click();
  await ide.expectTab('launch.json');
  await ide.expectLines('.squiggly-error', [lineOf(launch, 'cobol')]);

  await picker(page).click();
  await ide.choose('Current File: app.js');
  await page.getByRole('tab', { name: 'app.js' }).click();
  await page.reload();
  await ide.ready();
  await expect(picker(page)).toHaveText('app.js');
  await ide.button('Start').click();
  await ide.expectPausedAt(2, { given: /^["']{2}$/ });
});

test('Add Configuration writes launch.json, keeps unsaved edits, and the file gets completion', async ({
  open,
  ide,
  page,
  project,
}) => {
  const onDisk = () => readFileSync(project.path('.vscode/launch.json'), 'utf8');
  const add = async () => {
    await picker(page).click();
    await ide.choose('Add Configuration…');
    await page
      .getByRole('menuitem', { name: /\(node\)$/ })
      .first()
      .click();
  };
  await open({ 'app.js': APP });
  await expect(picker(page)).toHaveText('app.js');
  await add();
  await ide.expectTab('launch.json');
  await expect.poll(onDisk).toContain('"type": "node"');
  const saved = onDisk();
  const { name } = JSON.parse(saved).configurations[0];
  await expect(picker(page)).toHaveText(name);

  await ide.press('End');
  await page.keyboard.type(' // mine\n"preLau');
  await ide.expectSuggested('preLaunchTask');
  await ide.press('Enter');
  await expect(ide.editor).toContainText('"preLaunchTask"');
  await expect(page.locator('.squiggly-error').first()).toBeVisible();

  await add();
  await expect(ide.editor).toContainText(`${name} 2`);
  await expect(ide.editor).toContainText('// mine');
  expect(onDisk()).toBe(saved);
});

test("a workspace's own server and adapter run only after the user has seen and allowed them", async ({
  open,
  ide,
  page,
  project,
}) => {
  const config = (word) =>
    JSON.stringify({
      adapters: { own: { command: '${tool:node}', args: ['${tool:node-adapter}'], env: { WORD: word } } },
      servers: { own: { name: 'Own server', command: '${tool:tsc}', args: ['--lsp', '--stdio'] } },
      languages: {
        own: {
          extensions: ['.own'],
          server: 'own',
          configurations: [{ type: 'own', request: 'launch', name: 'Own', program: '${file}' }],
        },
      },
    });
  await open({ 'a.own': 'console.log("word:", process.env.WORD);', '.stillpoint/config.json': config('first') });
  const dialog = page.getByRole('dialog');
  await expect(ide.notice).toContainText('stay off until you allow them');
  await expect(page.getByText('Own server')).toHaveCount(0);
  await ide.button('Review…').click();
  await expect(dialog).toContainText('--lsp --stdio');
  await ide.button('Allow').click();
  await expect(page.getByText('Own server')).toBeVisible();
  await ide.press('F5');
  await expect(ide.console).toContainText('word: first');
  await ide.expectState('idle');

  project.write('.stillpoint/config.json', config('second'));
  await ide.press('F5');
  await expect(dialog).toContainText('"WORD":"second"');
  await ide.button('Allow').click();
  await expect(ide.console).toContainText('word: second');
});
