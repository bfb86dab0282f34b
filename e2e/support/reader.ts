import { expect } from '@playwright/test';
import { hold } from './holding.ts';
import { Ide } from './ide.ts';

/** As a browser does to a frame when it blocks third parties' data, where any touch throws. */
function blockStorage() {
  const blocked = {
    get() {
      throw new DOMException('Access is denied for this document.', 'SecurityError');
    },
  };
  for (const name of ['localStorage', 'sessionStorage', 'indexedDB', 'caches'])
    Object.defineProperty(window, name, blocked);
  Object.defineProperty(document, 'cookie', blocked);
}

/** Someone on a page that holds one live embed. */
export class Reader {
  /** What the embed threw, and breaches of its content security policy. */
  faults = [];
  /** The addresses that it has asked for. */
  asked = [];

  static async arrive(browser, url) {
    const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
    const reader = new Reader(page);
    await page.addInitScript(blockStorage);
    await page.goto(url);
    await page.evaluate(() => {
      window.messages = [];
      addEventListener('message', ({ data }) => messages.push(data));
      frames[0].postMessage({ stillpoint: 1, type: 'connect' }, '*');
    });
    await expect.poll(() => reader.heard('ready')).toHaveLength(1);
    reader.frame = page.frames()[1];
    reader.ide = Object.assign(new Ide(reader.frame), { press: (key) => page.keyboard.press(key) });
    reader.trouble = reader.ide.region('Code').getByRole('alert').filter({ hasText: 'Retry' });
    return reader;
  }

  constructor(page) {
    this.page = page;
    page.on('pageerror', (error) => this.faults.push(error.stack));
    page.on('console', (line) => /Content Security Policy/.test(line.text()) && this.faults.push(line.text()));
    page.on('request', (request) => this.asked.push(request.url()));
  }

  heard(name) {
    return this.page.evaluate((name) => messages.filter((one) => one.name === name).map(({ detail }) => detail), name);
  }

  /** Calls the embed as its host, and expects it to agree. */
  async call(method, ...args) {
    const call = { stillpoint: 1, type: 'call', id: crypto.randomUUID(), method, args };
    await this.page.evaluate((call) => frames[0].postMessage(call, '*'), call);
    const result = await this.page.waitForFunction((id) => messages.find((one) => one.id === id), call.id);
    expect((await result.jsonValue()).error).toBeUndefined();
  }

  gutter(line) {
    return this.ide.button(`Breakpoint at line ${line}`);
  }

  /** Keeps Monaco from loading until the given function is called. */
  holdEditor() {
    return hold(this.page, '**/assets/monaco-*.js');
  }

  async expectEditor() {
    await expect(this.frame.locator('.monaco-editor.focused')).toBeVisible();
  }

  /** Goes into the editor, presses a key that moves the cursor, and types. */
  async type(key, text) {
    await this.frame.locator('.monaco-editor[role=code]').click();
    await this.page.keyboard.press(key);
    await this.page.keyboard.type(text);
  }

  /** By following a link: a test that closes a page gives it no time to say goodbye. */
  async leave() {
    if (this.page.isClosed()) return;
    await this.page.goto('about:blank');
    await this.page.close();
  }
}
