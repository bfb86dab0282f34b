import { expect } from '@playwright/test';

/** Runs in the page: the numbers of the lines that have a decoration. Monaco ties the two only by their offsets. */
export function linesWith(selector: string): number[] {
  const numbers = [...document.querySelectorAll<HTMLElement>('.margin-view-overlays > div')];
  return [...document.querySelectorAll<HTMLElement>(selector)]
    .map((mark) => (mark.closest<HTMLElement>('.view-overlays > div') ?? mark).style.top)
    .map((top) => Number(numbers.find((row) => row.style.top === top)?.textContent))
    .sort((a, b) => a - b);
}

/** The page as a user meets it: by roles, names and keys. */
export class Ide {
  constructor(page) {
    this.page = page;
    this.editor = page.locator('.editor-host .view-lines').first();
    this.console = this.region('Debug Console').getByRole('log');
    this.prompt = page.getByRole('textbox', { name: 'Evaluate an expression' });
    this.notice = page.locator('.notice');
  }

  async goto(url, query = {}) {
    const address = new URL(url);
    for (const [key, value] of Object.entries(query)) address.searchParams.set(key, `${value}`);
    await this.page.goto(address.href);
    await this.ready();
  }

  async ready() {
    await expect(this.page.getByRole('status', { name: 'Connection' })).toHaveText('Connected');
    await expect(this.page.locator('.monaco-editor, .welcome').first()).toBeVisible();
    await expect(this.page.locator('.plain-text')).toHaveCount(0);
  }

  region(name) {
    return this.page.getByRole('region', { name, exact: true });
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  row(region, text) {
    return this.region(region).getByRole('treeitem').filter({ hasText: text });
  }

  variable(name, region = 'Variables') {
    return this.region(region)
      .locator(`[data-variable=${JSON.stringify(name)}]`)
      .first();
  }

  value(name, region = 'Variables') {
    return this.variable(name, region).locator('.value');
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  async choose(title) {
    await this.page.getByRole('menu').getByText(title, { exact: true }).click();
  }

  async menu(target, title) {
    await target.click({ button: 'right' });
    await this.choose(title);
  }

  /** Opens a file at a line through quick open. */
  async goToFile(name, line = 1) {
    await this.press('Control+P');
    await this.page.getByRole('dialog').getByRole('combobox').fill(`${name}:${line}`);
    await this.press('Enter');
    await this.expectTab(name.split('/').at(-1));
    await expect(this.page.locator('.status-line')).toContainText(`Ln ${line},`);
  }

  async expectState(state) {
    await expect(this.page.locator('body')).toHaveAttribute('data-debug-state', state);
  }

  async expectTab(name) {
    await expect(this.page.locator('.editor-group.current').getByRole('tab', { selected: true })).toHaveAccessibleName(
      name,
    );
    await expect(this.page.locator('.editor-group.current .editor-frame[aria-busy]')).toHaveCount(0);
  }

  async expectLines(selector, lines) {
    await expect.poll(() => this.page.evaluate(linesWith, selector)).toEqual(lines);
  }

  async expectPausedAt(line, values = {}) {
    await this.expectLines('.paused-line', [line]);
    for (const [name, value] of Object.entries(values)) await expect(this.value(name)).toHaveText(value);
    await this.expectState('paused');
  }

  /** Waits until Enter would take this suggestion. A list that has closed keeps its rows. */
  async expectSuggested(text) {
    await expect(this.page.locator('.suggest-widget.visible .monaco-list-row.focused')).toContainText(text);
  }

  async clickGutter(line, button = 'left') {
    const box = await this.page
      .locator('.margin-view-overlays .line-numbers')
      .getByText(`${line}`, { exact: true })
      .boundingBox();
    await this.page.mouse.click(box.x - 9, box.y + box.height / 2, { button });
  }

  /** The middle of `word`, in the first line that holds `context`. */
  async pointAt(context, word = context) {
    const find = ([context, word]) => {
      const plain = (node) => node.textContent.replaceAll('\u00a0', ' ');
      const line = [...document.querySelectorAll('.view-line')].find((one) => plain(one).includes(context));
      if (!line) return null;
      let offset = plain(line).indexOf(context) + context.lastIndexOf(word) + Math.floor(word.length / 2);
      const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
      while (offset >= walker.nextNode().textContent.length) offset -= walker.currentNode.textContent.length;
      const range = document.createRange();
      range.setStart(walker.currentNode, offset);
      range.setEnd(walker.currentNode, offset + 1);
      const { x, y, height } = range.getBoundingClientRect();
      return { x: x + 2, y: y + height / 2 };
    };
    return (await this.page.waitForFunction(find, [context, word])).jsonValue();
  }

  async hover(context, word) {
    const { x, y } = await this.pointAt(context, word);
    await this.page.mouse.move(x - 1, y);
    await this.page.mouse.move(x, y);
  }

  async clickWord(context, word, button = 'left') {
    const { x, y } = await this.pointAt(context, word);
    await this.page.mouse.click(x, y, { button });
  }

  async evaluate(expression) {
    await this.prompt.fill(expression);
    await this.prompt.press('Enter');
  }

  async setValue(name, text, region = 'Variables') {
    await this.value(name, region).dblclick();
    await this.page.getByRole('textbox', { name: `Value of ${name}` }).fill(text);
    await this.press('Enter');
  }

  async showPanel(name) {
    await this.page.getByRole('tablist', { name: 'Panels' }).getByRole('tab', { name }).click();
  }

  async addWatch(expression) {
    await this.button('Add Expression').click();
    await this.page.getByRole('textbox', { name: 'Expression to watch' }).fill(expression);
    await this.press('Enter');
    await expect(this.variable(expression, 'Watch')).toBeVisible();
  }

  async fillDialog(fields) {
    for (const [label, text] of Object.entries(fields))
      await this.page.getByRole('dialog').getByLabel(label).fill(text);
    await this.press('Enter');
  }

  /** Sets a breakpoint at the cursor, starts, and waits to stop there. */
  async runToLine(line, values = {}) {
    await this.press('F9');
    await this.press('F5');
    await this.expectPausedAt(line, values);
  }
}
