import { fileURLToPath } from 'node:url';
import { configure, gate, repository } from '../server/test/tools/fixtures.ts';
import { seriousFindings } from './support/axe.ts';
import { expect, test } from './support/test.ts';

test.use({ online: true });

test('Install on the notice of a missing server gets it from npm, and the server starts', async ({
  open,
  ide,
  project,
}) => {
  configure(project, { languages: { typescript: { server: 'typescript-language-server' } } });
  // An npm that obeyed this file would install nothing.
  const files = { 'main.ts': "export const total: number = 'many';\n", '.npmrc': 'dry-run=true\n' };
  await open(files, { cwd: project.root, env: { STILLPOINT_TYPESCRIPT_LANGUAGE_SERVER: project.path('absent') } });
  await expect(ide.notice).toContainText('typescript-language-server was not found');
  await ide.button('Install').click();
  await expect(ide.notice.filter({ hasText: /server [\d.]+ is installed/ })).toBeVisible({ timeout: 90_000 });
  await expect(ide.page.locator('.squiggly-error')).toBeVisible();
});

test('an adapter is built from git across a reload, and a failed update leaves it working', async ({
  open,
  ide,
  page,
  project,
}) => {
  const adapter = fileURLToPath(new URL('../dist/server/stillpoint.js', import.meta.url));
  const held = gate(project);
  const source = repository(
    project,
    `${held.script}; echo 'exec "${process.execPath}" "${adapter}" adapter node' > out`,
  );
  configure(project, {
    tools: { mine: { ...source.entry, name: 'My adapter' } },
    adapters: { node: { command: '/bin/sh', args: ['${tool:mine}'] } },
  });
  await open({ 'main.js': 'const total = 41;\nconsole.log(total);\n' }, { line: 2 });
  await ide.press('F9');
  await ide.press('F5');
  await expect(ide.notice).toContainText('My adapter was not found');
  await ide.button('Install').click();
  await expect(ide.notice).toContainText('Installing My adapter: Building');
  await page.reload();
  await expect(ide.notice.filter({ hasText: 'Installing My adapter: Building' })).toBeVisible();
  held.open();
  await ide.button('Start Debugging').click();
  await ide.expectPausedAt(2, { total: '41' });
  await ide.press('Shift+F5');
  await ide.expectState('idle');

  source.commit('echo "the compiler is <b>gone</b>" >&2; exit 2');
  await ide.press('F1');
  await page.getByRole('dialog').getByRole('combobox').fill('>Manage Tools');
  await ide.press('Enter');
  const row = page.locator('[data-tool=mine]');
  await ide.button('Update My adapter').click();
  await expect(row.getByRole('alert')).toContainText(/Building failed.*stays in use/);
  await expect(row.getByRole('log')).toContainText('the compiler is <b>gone</b>');
  await expect(row).toHaveAttribute('data-state', 'installed');
  expect(await seriousFindings(page)).toEqual([]);
  await ide.press('Escape');
  await ide.press('F5');
  await ide.expectPausedAt(2, { total: '41' });
});
