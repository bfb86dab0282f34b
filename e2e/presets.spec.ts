import { fileURLToPath } from 'node:url';
import { scriptedServer } from '../server/test/language/scripted.ts';
import { seriousFindings } from './support/axe.ts';
import { expect, needs, test } from './support/test.ts';

const SQUIGGLES = '.view-overlays :is(.squiggly-error, .squiggly-warning)';

/** Leaves the preset as it is, but for its program. */
function script(project, id) {
  const scenario = fileURLToPath(new URL(`support/scenarios/${id}.js`, import.meta.url));
  project.write('../state/config.json', JSON.stringify({ servers: { [id]: scriptedServer(scenario) } }));
}

async function expectColours(ide, line) {
  const tokens = ide.editor.locator('.view-line', { hasText: line }).locator('[class*=mtk]');
  const count = () => tokens.evaluateAll((all) => new Set(all.map((one) => getComputedStyle(one).color)).size);
  await expect.poll(count).toBeGreaterThan(1);
}

async function command(ide, title) {
  await ide.press('F1');
  await ide.page.getByRole('dialog').getByRole('combobox').fill(`>${title}`);
  await ide.press('Enter');
}

test('C, Go, Rust, JSON, CSS, HTML and a language of your own are coloured and checked', async ({
  open,
  ide,
  project,
}) => {
  needs('clangd', 'go', 'gopls', 'cargo', 'rust-analyzer');
  const faulty = {
    'main.rs': 'struct Unused;\nfn main() { main(1); }\n',
    'a.go': 'package a\nvar mine string = 1\n',
    'c/a.c': '// a\nint main(void) { return missing; }\n',
    'a.json': '{\n"main": [1 2]\n}\n',
    'a.css': '\nmain { colr: red }\n',
    'a.html': '<p>\n<style>main { colr: red }</style>\n',
  };
  await open({
    ...faulty,
    'Cargo.toml': '[package]\nname = "a"\nversion = "0.1.0"\n[[bin]]\nname = "a"\npath = "main.rs"\n',
    'go.mod': 'module a\n',
    'tsconfig.json': '{ // why\n"a": [1,],\n"b" 2 }',
    '.vscode/launch.json': '{ // why\n"version": "0.2.0"\n"configurations": [] }',
    'a.mine': 'def mine(): return 1\n',
  });
  await expect(ide.page.locator('.codelens-decoration')).toContainText('0 references');
  for (const name of Object.keys(faulty)) {
    await ide.goToFile(name);
    await ide.expectLines(SQUIGGLES, [2]);
    await expectColours(ide, /main|mine/);
  }
  for (const name of ['tsconfig.json', '.vscode/launch.json']) {
    await ide.goToFile(name);
    await ide.expectLines(SQUIGGLES, [3]);
    await expect(ide.page.locator(SQUIGGLES)).toHaveCount(1);
    await expectColours(ide, 'why');
  }

  await ide.goToFile('a.mine');
  project.write(
    '.stillpoint/config.json',
    '{ "languages": { "mine": { "extensions": [".mine"], "grammar": "python" } } }',
  );
  await expectColours(ide, 'mine');
  await ide.press('Control+/');
  await expect(ide.editor).toContainText(/#\sdef/);
});

test('ElixirLS: pipes, macros, the @spec lens, and a server for each Mix project', async ({
  open,
  ide,
  page,
  project,
}) => {
  script(project, 'elixir-ls');
  const text =
    'defmodule A do\n  @doc """\n  Is **loud**.\n  """\n  def shout(text) do\n    "😀" <> String.upcase(text)\n  end\nend\n';
  await open({
    'shop/apps/a/lib/a.ex': text,
    'shop/apps/a/mix.exs': '',
    'shop/apps/b/b.exs': 'IO.puts(:b)\n',
    'shop/apps/b/mix.exs': '',
    'shop/mix.exs': '',
    'blog/c.ex': '',
    'blog/mix.exs': '',
    'page.heex': '<.link href={@url}>home</.link>\n',
    'a.erl': '-module(a).\n',
  });
  const servers = page.locator('[data-server=elixir-ls][data-state=ready]');
  await expect(ide.editor.locator('.mtkb', { hasText: 'loud' })).toBeVisible();
  await page.locator('.codelens-decoration a', { hasText: '@spec' }).click();
  await expect(ide.editor.locator('.view-line', { hasText: '@spec' })).toBeVisible();

  const atCall = async () => {
    await ide.editor.locator('.view-line', { hasText: 'upcase' }).click();
    await ide.press('End');
    await ide.press('Home');
    for (const _ of '"😀" <> ') await ide.press('ArrowRight');
  };
  await atCall();
  await command(ide, 'Elixir: From Pipe');
  await expect(ide.notice).toContainText('Pipe operator not found');
  await command(ide, 'Elixir: To Pipe');
  await expect(ide.editor).toContainText(/<>\stext\s\|>\sString.upcase\(\)/);
  await atCall();
  await command(ide, 'Elixir: From Pipe');
  await expect(ide.editor).toContainText(/<>\sString.upcase\(text\)/);

  await servers.click();
  await ide.choose('Expand Macro');
  await expect(ide.editor).toContainText(/once\(.*upcase\(text\),\s6\).*expanded\(\).*fully\(\)/);
  await expectColours(ide, 'once(');
  await page.keyboard.type('typed');
  await expect(ide.editor).not.toContainText('typed');

  await ide.goToFile('b.exs');
  await expectColours(ide, 'puts');
  await ide.goToFile('c.ex');
  await expect(servers).toHaveText([/shop/, /blog/]);
  await ide.goToFile('page.heex');
  await expectColours(ide, 'home');
  await ide.goToFile('a.erl');
  await expectColours(ide, 'module');
});

test('OdooLS: its state, crash report, profiles and restart', async ({ open, ide, page, project }) => {
  script(project, 'odoo-ls');
  await open({ 'plain.py': '', 'shop/models.py': '', 'shop/odools.toml': '' });
  const odoo = page.locator('[data-server=odoo-ls]');
  await expect(page.locator('[data-server]')).toHaveAttribute('data-state', 'ready');
  await expect(odoo).toHaveCount(0);

  await ide.goToFile('models.py');
  const cue = (action) => page.keyboard.insertText(`# ${action}`);
  await expect(odoo).toContainText('Loading');
  await cue('ready');
  await expect(odoo).toContainText(/pid \d+/);
  const first = await odoo.textContent();
  await cue('locked');
  await expect(odoo).toContainText('Waiting for git');
  await cue('free');
  await expect(odoo).toHaveText(first);
  await cue('crash');
  await expect(ide.notice).toContainText(/OdooLS crashed \(pid 7\).*panic at <b>a.rs<\/b>/s);
  await cue('restart');
  await expect(odoo).toContainText('Loading');
  await expect(odoo).not.toHaveAttribute('title', new RegExp(`${/pid \d+/.exec(first)}$`));

  await odoo.click();
  await ide.choose('Choose Profile…');
  const options = page.getByRole('dialog').getByRole('option');
  await expect(options).toHaveText(['default', /^shop\s*Shop addons$/, 'Disabled']);
  expect(await seriousFindings(page)).toEqual([]);
  await options.nth(1).click();
  await expect(odoo).toContainText('loading shop');
  await expect(page).not.toHaveTitle('1');
});
