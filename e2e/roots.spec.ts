import { seriousFindings } from './support/axe.ts';
import { expect, test } from './support/test.ts';

test('each root of a workspace file has its own launches and terminal', async ({ project, serve, ide, page }) => {
  for (const root of ['api', 'web']) {
    const run = { name: 'Run', type: 'node', request: 'launch', program: '${workspaceFolder}/main.js' };
    project.write(`${root}/.vscode/launch.json`, JSON.stringify({ configurations: [run] }));
    project.write(`${root}/main.js`, `console.log('${root} runs in', require('path').basename(process.cwd()));\n`);
    project.write(`${root}/notes.txt`, `notes of ${root}\n`);
  }
  const both = { name: 'Both', configurations: ['api', 'site'].map((folder) => ({ name: 'Run', folder })) };
  const team = { folders: [{ path: 'api' }, { path: 'web', name: 'site' }], launch: { compounds: [both] } };
  const { url } = await serve({ args: [project.write('team.code-workspace', JSON.stringify(team))] });
  await ide.goto(url, { file: 'site/notes.txt' });
  await expect(ide.editor).toContainText('notes of web');

  await page.getByRole('button', { name: 'Launch configuration: Both' }).click();
  await expect(page.locator('.menu-heading')).toHaveText(['Workspace', 'api', 'site']);
  expect(await seriousFindings(page)).toEqual([]);
  await ide.choose('Run (site)');
  await ide.press('F5');
  await expect(ide.console).toContainText('web runs in web');
  await expect(ide.console).not.toContainText('api runs');

  await ide.press('Control+Shift+`');
  await expect(page.locator('.terminal-host textarea')).toBeFocused();
  await page.keyboard.type('cat notes.txt\n');
  await expect(page.locator('.terminal-host')).toContainText('notes of web');
});
