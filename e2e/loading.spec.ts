import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hold } from './support/holding.ts';
import { expect, test } from './support/test.ts';

test('a file shows before the shell and Monaco, where Monaco will show it, and early keys reach it', async ({
  project,
  serve,
  ide,
  page,
}) => {
  const lines = Array.from({ length: 1200 }, (_, index) => `row ${index + 1}`).with(600, '</script><!-- $& <b>');
  project.write('notes.txt', lines.join('\n'));
  const { url } = await serve();
  project.write('large.txt', 'x'.repeat(300_000));
  writeFileSync(join(project.root, '../outside.txt'), 'secret');
  for (const file of ['large.txt', '../outside.txt', 'absent.txt', '.']) {
    const html = await (await fetch(`${url}&file=${file}`)).text();
    const answers = JSON.parse(/id="first-answers">(.*?)<\/script>/.exec(html)[1]);
    expect(answers.map(({ route }) => route)).toEqual(['workspace', 'settings', 'layout']);
  }

  const asked = [];
  page.on('request', (request) => asked.push(request.url()));
  const releaseShell = await hold(page, '**/assets/index-*');
  const release = await hold(page, '**/assets/monaco-*.js');
  // The editor doesn't wait for the language client.
  await hold(page, '**/assets/client-*.js');
  await page.addInitScript(() => {
    localStorage.setItem('stillpoint.1.pane.files', JSON.stringify({ size: 300, open: true }));
    localStorage.setItem('stillpoint.1.pane.bottom', JSON.stringify({ size: 220, open: false }));
  });
  await page.goto(`${url}&file=notes.txt&line=600`, { waitUntil: 'commit' });

  const preview = page.locator('.plain-text');
  await expect(preview).toContainText('</script><!-- $& <b>');
  expect(asked.filter((one) => one.includes('api/file?'))).toEqual([]);
  const cornerOf = (element) => {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const at = walker.currentNode.data.search(/row\s603/);
      if (at < 0) continue;
      const range = new Range();
      range.setStart(walker.currentNode, at);
      range.setEnd(walker.currentNode, at + 1);
      const { x, y } = range.getBoundingClientRect();
      return { x, y };
    }
  };
  const first = await preview.evaluate(cornerOf);
  const box = await preview.boundingBox();

  await ide.press('End');
  await page.keyboard.type(' onex');
  await ide.press('Backspace');
  await page.mouse.click(first.x + 1, first.y + 7);
  await page.keyboard.type('two ');
  const paste = async (text) => {
    await page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await ide.press('ControlOrMeta+v');
  };
  await page.context().grantPermissions(['clipboard-write']);
  await paste('(and ');
  // So far the page has had neither the shell's script nor its styles.
  await expect(page.getByRole('tab')).toHaveCount(0);
  releaseShell();
  await expect(page.getByRole('tab', { name: 'notes.txt' })).toBeVisible();
  expect(await preview.boundingBox()).toEqual(box);
  await ide.press('Home');
  await ide.press('Delete');
  await page.keyboard.type('T');
  await paste('hree or t');
  // A click settles the text on a whole line.
  const before = await preview.evaluate(cornerOf);
  expect(Math.abs(before.y - first.y)).toBeLessThanOrEqual(10);
  await page.mouse.click(before.x + 300, before.y + 27);
  expect(await preview.evaluate(cornerOf)).toEqual(before);
  release();
  await ide.ready();
  await page.keyboard.type('!');
  await expect(ide.editor).toContainText('row 604!');
  const after = await ide.editor.evaluate(cornerOf);
  expect(Math.abs(after.y - before.y)).toBeLessThan(2);
  const { x } = await ide.editor.boundingBox();
  expect(Math.abs(x - before.x)).toBeLessThan(2);
  expect(asked.filter((one) => one.includes('iconv'))).toEqual([]);

  await ide.press('ControlOrMeta+s');
  const edited = lines.with(599, 'row 600 one').with(602, 'Three or two (and row 603').with(603, 'row 604!');
  await expect.poll(() => readFileSync(join(project.root, 'notes.txt'), 'utf8')).toBe(edited.join('\n'));
});
