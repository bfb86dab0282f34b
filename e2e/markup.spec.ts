import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { scriptedServer } from '../server/test/language/scripted.ts';
import { stillpoint } from '../server/test/support/processes.ts';
import { openSocket } from '../server/test/support/wire.ts';
import { expect, test } from './support/test.ts';

const TAG = '<img src=planted>';
/** HTML, an entity, Markdown, an editor's icon, and what `replace` expands. It fits in a file's name. */
const MARKUP = `${TAG}&lt; **b** [a](b) $(bug) $&`;
const FILE = `${MARKUP}.js`;
const PROGRAM = `function main() {
  const text = '${MARKUP}';
  const rows = [{ [text]: text }];
  console.log(text);
  throw new Error(text);
}
main();
`;

/** Runs in each page: an element that came and went counts too. */
function watchForElements() {
  const look = () => document.querySelector('[src$=planted]') && globalThis.notePlanted(location.pathname);
  new MutationObserver(look).observe(document, { childList: true, subtree: true });
}

test('markup stays text in a name, a value, output, a hover, an exception, a condition and a recording', async ({
  open,
  project,
  ide,
  page,
}) => {
  const planted = [];
  await page.exposeFunction('notePlanted', (where) => planted.push(where));
  await page.addInitScript(watchForElements);
  const shows = (locator) => expect(locator.first()).toContainText(MARKUP);
  const range = { start: { line: 0, character: 9 }, end: { line: 0, character: 13 } };
  const server = scriptedServer({
    capabilities: { hoverProvider: true, diagnosticProvider: {} },
    answers: {
      'textDocument/hover': { contents: [`bare ${TAG}`, { language: 'javascript', value: `code ${TAG}` }] },
      'textDocument/diagnostic': { kind: 'full', items: [{ range, severity: 1, message: MARKUP }] },
    },
  });
  const config = { servers: { toy: server }, languages: { javascript: { server: 'toy' } } };
  project.write('../state/config.json', JSON.stringify(config));
  const gateway = await open({ [FILE]: PROGRAM });
  const hover = page.locator('.monaco-hover:visible');

  await test.step("a file's name, and a language server's words", async () => {
    await ide.expectTab(FILE);
    await shows(ide.row('Files', TAG));
    await expect(page.locator('.squiggly-error')).toBeVisible();
    await ide.hover('function main', 'main');
    for (const text of [MARKUP, `bare ${TAG}`, `code ${TAG}`]) await expect(hover).toContainText(text);
    await ide.press('Escape');
    await ide.press('Control+P');
    await page.getByRole('dialog').getByRole('combobox').fill('img');
    await shows(page.getByRole('option'));
    await ide.press('Escape');
  });

  await test.step("a breakpoint's condition", async () => {
    await ide.clickGutter(4, 'right');
    await ide.choose('Add Conditional Breakpoint…');
    await ide.fillDialog({ Condition: `text === '${MARKUP}'` });
    await expect(ide.row('Breakpoints', TAG)).toContainText(`text === '${MARKUP}'`);
    await page.locator('.glyph-margin-widgets .breakpoint').hover({ force: true });
    await expect(hover).toContainText(`text === '${MARKUP}'`);
  });

  await test.step('a value: in its row, beside the code, on hover, in a table and in the diagram', async () => {
    // The breakpoint's hover lies over the line.
    await page.mouse.move(0, 0);
    await expect(hover).toHaveCount(0);
    await ide.press('F5');
    await ide.expectPausedAt(4, { text: `'${MARKUP}'` });
    await shows(ide.row('Call Stack', 'main'));
    await expect(ide.editor).toContainText(`text: '${TAG}`);
    await ide.hover('console.log(text)', 'text');
    await shows(page.getByRole('tooltip').locator('.value'));
    await ide.menu(ide.variable('rows'), 'Open as Table');
    await shows(page.getByRole('table').locator('th:last-child'));
    await shows(page.getByRole('table').locator('td:last-child'));
    await ide.showPanel('Debug Console');
    await ide.button('Show as Diagram').click();
    await expect(page.locator('.diagram')).toContainText(TAG);
  });

  await test.step("a person's name, output and an exception", async () => {
    const made = await page.request.post(new URL('api/links', gateway.url).href, {
      data: { role: 'view', seconds: 600 },
    });
    const person = await openSocket(new URL(`dap?share=${(await made.json()).secret}`, gateway.url));
    person.send({ seq: 1, type: 'request', command: 'stillpoint/join', arguments: {} });
    person.send({ seq: 2, type: 'request', command: 'stillpoint/presence', arguments: { name: TAG } });
    await expect(page.getByRole('button', { name: /^People/ })).toHaveAccessibleName(new RegExp(TAG));
    await page.getByRole('button', { name: /^People/ }).click();
    await expect(page.getByRole('menu')).toContainText(TAG);
    await ide.press('Escape');
    await ide.button('Continue').click();
    await shows(page.getByRole('alert', { name: 'Exception' }));
    await shows(ide.console.locator('[data-category=stdout]'));
    await ide.button('Stop').click();
    await ide.expectState('idle');
    person.socket.close();
  });

  const saved = await fetch(new URL(`api/recording${gateway.url.search}`, gateway.url));
  const recording = project.write(`${MARKUP}.stillpoint`, Buffer.from(await saved.arrayBuffer()));
  const exported = promisify(execFile)(stillpoint[0], [
    stillpoint[1],
    'export',
    recording,
    '--out',
    `${project.base}/site`,
  ]);
  const showsRecording = async () => {
    await ide.expectState('history');
    await shows(page.getByRole('tab', { selected: true }).filter({ hasText: '.js' }));
    await shows(ide.region('Variables'));
    await ide.button('Continue').click();
    await shows(page.getByRole('alert', { name: 'Exception' }));
    await shows(ide.region('Debug Console'));
  };

  await test.step('a recording in the IDE', async () => {
    await ide.button('Show as Diagram').click();
    await ide.row('Files', '.stillpoint').click();
    await shows(ide.region('History'));
    await showsRecording();
  });

  await test.step('a recording in the exported player', async () => {
    await exported;
    await page.route('**/site/**', (route) => {
      const path = project.base + decodeURIComponent(new URL(route.request().url()).pathname);
      return route.fulfill({ path });
    });
    await page.goto(new URL('site/index.html', gateway.url).href);
    await showsRecording();
    await shows(page.locator('[data-line="2"] code'));
  });
  expect(planted).toEqual([]);
  await page.evaluate((tag) => document.body.insertAdjacentHTML('beforeend', tag), '<img src=data:,planted>');
  await expect.poll(() => planted).not.toEqual([]);
});
