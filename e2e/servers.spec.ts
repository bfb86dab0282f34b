import { readlinkSync } from 'node:fs';
import { scriptedServer } from '../server/test/language/scripted.ts';
import { checkout, descendants } from '../server/test/support/processes.ts';
import { seriousFindings } from './support/axe.ts';
import { expect, needs, test } from './support/test.ts';

const configure = (project, config) => project.write('../state/config.json', JSON.stringify(config));
const running = (gateway, pattern) => descendants(gateway.pid).filter(({ command }) => pattern.test(command));

async function runCommand(page, title) {
  await page.keyboard.press('F1');
  await page.getByRole('dialog').getByRole('combobox').fill(`>${title}`);
  await page.keyboard.press('Enter');
}

test('two roots run side by side on typescript-language-server', async ({ project, serve, ide, page }) => {
  needs('typescript-language-server');
  configure(project, { languages: { typescript: { server: 'typescript-language-server' } } });
  for (const root of ['api', 'web']) {
    project.write(`${root}/tsconfig.json`, '{}');
    project.write(`${root}/lib.ts`, `export const sharedValue = 'of ${root}';\n`);
    project.write(`${root}/${root}.ts`, `export const ${root}: number = 'text';\nsharedValue;\n`);
  }
  const gateway = await serve({ args: [project.path('api'), project.path('web')] });
  const servers = () =>
    running(gateway, /typescript-language-server\S* --stdio/)
      .map(({ pid }) => pid)
      .sort();
  const ready = page.locator('[data-server=typescript-language-server][data-state=ready]');
  await ide.goto(gateway.url, { file: 'api/api.ts' });
  await expect(ready).toHaveCount(1);
  await ide.goToFile('web.ts');
  await expect(ready).toHaveText([/\(api\)/, /\(web\)/]);
  const pids = servers();
  if (process.platform === 'linux')
    expect(pids.map((pid) => readlinkSync(`/proc/${pid}/cwd`)).sort()).toEqual(['api', 'web'].map(project.path));

  await page.reload();
  await ide.ready();
  for (const root of ['web', 'api']) {
    await ide.goToFile(`${root}.ts`, 2);
    await ide.expectLines('.squiggly-error', [1, 2]);
    await ide.press('Control+.');
    await expect(page.locator('.action-widget').getByText('Add import from "./lib"')).toHaveCount(1);
    await ide.press('Enter');
    await expect(ide.editor).toContainText('import { sharedValue }');
    await ide.hover('sharedValue;', 'sharedValue');
    await expect(page.locator('.monaco-hover:visible')).toContainText(`"of ${root}"`);
  }
  expect(servers()).toEqual(pids);
});

test('servers in nested roots keep to their files and commands, and outlast a reload', async ({
  project,
  serve,
  ide,
  page,
}) => {
  const scenario = `${checkout}server/test/language/tour-scenario.js`;
  configure(project, {
    languages: { one: { extensions: ['.one'], server: 'main' } },
    servers: {
      main: scriptedServer(scenario, { name: 'Main Server', env: { WHO: 'main' } }),
      lint: scriptedServer(scenario, { name: 'Linter', env: { WHO: 'lint', FORCE_COLOR: null }, languages: ['one'] }),
    },
  });
  for (const name of ['outer.one', 'inner/inner.one']) project.write(name, 'some\ntext\n');
  project.write('inner/.vscode/settings.json', '{ "lint.program": "./theirs" }');
  await page.setViewportSize({ width: 900, height: 700 });
  const gateway = await serve({ args: [project.root, project.path('inner')] });
  const lenses = page.locator('.codelens-decoration a');
  const linter = page.locator('[data-server=lint]', { hasText: '(inner)' });
  await ide.goto(gateway.url, { file: 'outer.one' });
  await expect(lenses).toHaveText(['Ask main in project', 'Ask lint in project']);
  await ide.goToFile('inner.one');
  await expect(lenses).toHaveText(['Ask main in inner', 'Ask lint in inner']);
  await ide.button('Review…').click();
  await expect(page.getByRole('dialog')).toContainText('./theirs');
  await ide.button('Allow').click();

  await lenses.last().click();
  await expect(ide.notice).toContainText('<b>same</b> reached lint in inner');
  await ide.button('Work').click();
  await expect(linter).toContainText('Indexing 40%');
  await lenses.first().click();
  await expect(ide.notice).toContainText('reached main in inner');
  await page.reload();
  await ide.ready();
  await expect(page.locator('[data-server][data-state=ready]')).toHaveCount(4);
  await expect(ide.notice).toHaveText([/reached main in inner/]);
  await expect(lenses).toHaveText(['Ask main in inner', 'Ask lint in inner']);
  await expect(page.locator('.squiggly-error')).toHaveCount(2);
  await expect(ide.button('Theme')).toBeInViewport({ ratio: 1 });
  for (const item of await page.locator('[data-server]').all()) await expect(item).toBeInViewport({ ratio: 0.99 });

  await linter.click();
  await ide.choose('Show Log');
  const log = ide.region('Server Log').getByRole('log');
  await expect(log).toHaveText(
    /^\[Process \d+\]\s+lint in inner has started\s+opened inner.one\s+opened inner.one\s+$/,
  );
  await linter.click();
  expect(await seriousFindings(page)).toEqual([]);
  await ide.choose('Cancel Indexing');
  await expect(linter).toHaveText('Linter (inner)');

  await ide.clickWord('text');
  await ide.press('Control+.');
  await expect(page.locator('.action-widget').getByText(/^Fix by/)).toHaveCount(2);
  const fix = await page.locator('.action-widget').getByText('Fix by lint in inner').boundingBox();
  await page.mouse.move(fix.x + 5, fix.y + 5);
  await page.mouse.click(fix.x + 9, fix.y + 9);
  await ide.notice.filter({ hasText: 'reached lint' }).getByRole('button', { name: 'Crash' }).click();
  await expect(log).toContainText(/Linter exited with code 9.*\s+\[Process \d+\]\s+lint in inner has started/);
  await linter.click();
  await ide.choose('Stop');
  await expect(linter).toHaveAttribute('data-state', 'stopped');
  await expect(lenses).toHaveText(['Ask main in inner']);
  await expect(page.locator('.squiggly-error')).toHaveCount(1);
  await expect.poll(() => running(gateway, /scripted-server/)).toHaveLength(3);

  await ide.button('Explain').click();
  await ide.expectTab('tour-scenario.js');
  await expect(page.locator('.status-line')).toContainText('Ln 3,');
});

test('a failing server says why, a missing one says so once, and debug info needs no file', async ({
  project,
  serve,
  ide,
  page,
  context,
}) => {
  const failing = { command: process.execPath, args: ['-e', 'console.error("no licence"); process.exit(4)'] };
  const config = (main) => ({
    languages: { one: { extensions: ['.one'], server: 'main' } },
    servers: { main, lint: { command: 'no-such-linter', languages: ['one'] } },
  });
  configure(project, config(failing));
  project.write('a.one', 'text\n');
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await ide.goto((await serve()).url);
  await runCommand(page, 'Copy Debug Info');
  await expect(ide.notice).toContainText('on the clipboard');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
    /^Stillpoint .*Node v.*lint: no-such-linter.*Chrome/s,
  );

  await ide.goToFile('a.one');
  await expect(ide.notice.filter({ hasText: 'no-such-linter was not found' })).toHaveCount(1);
  await expect(ide.notice.filter({ hasText: 'exited with code 4' })).toContainText(/4 times in a row.*no licence/);
  configure(project, config(scriptedServer()));
  await runCommand(page, 'Restart Language Server');
  await expect(page.getByRole('option')).toHaveText([/main/, /lint/]);
  await ide.press('Enter');
  await expect(page.locator('[data-server=main]')).toHaveAttribute('data-state', 'ready');
  await page.reload();
  await expect(page.locator('[data-server=lint]')).toHaveAttribute('data-state', 'failed');
  await expect(ide.notice).toHaveCount(0);
});
