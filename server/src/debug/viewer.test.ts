import { expect, onTestFinished, test, vi } from 'vitest';
import { ConsoleLog } from './console-log.ts';
import { Viewer } from './viewer.ts';

function watchFlood(receipts) {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const log = new ConsoleLog();
  const text = Array.from({ length: 20_000 }, (_, line) => `${line}\n`.padStart(100)).join('');
  log.append({ sessionId: 1, category: 'stdout', text });
  const sent = [];
  const viewer = new Viewer({ link: { open: true }, event: (event) => sent.push(event) }, { console: log });
  viewer.receipts = receipts;
  viewer.catchUp();
  vi.runAllTimers();
  const output = () => sent.flatMap(({ body }) => body?.entries?.map((entry) => entry.text) ?? []).join('');
  return { viewer, sent, text, output };
}

test('a stop waits behind two batches at most for a page that gives receipts, and no output is lost', () => {
  const { viewer, sent, text, output } = watchFlood(true);
  viewer.publish({ event: 'stillpoint/snapshot' });
  expect(sent.slice(1).map(({ event, body }) => body?.receipt ?? event)).toEqual([true, true, 'stillpoint/snapshot']);
  for (let given = 0; given < sent.filter(({ body }) => body?.receipt).length; given++) {
    viewer.takeReceipt();
    vi.runAllTimers();
  }
  expect(output()).toBe(text);
});

test('a client that has not offered receipts is asked for none', () => {
  const { sent, text, output } = watchFlood(false);
  expect(output()).toBe(text);
  expect(sent.filter(({ body }) => body?.receipt)).toEqual([]);
});
