import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { limits } from '#shared/limits.ts';
import { TerminalViewer } from './viewer.ts';

test('a first write is sent at once, those that follow it together, and nothing overtakes them', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const terminal = (id) => ({ id, screen: Object.assign(new EventEmitter(), { picture: () => '', size: {} }) });
  const [first, second] = [terminal(1), terminal(2)];
  const write = (text) => [...text].map((one) => first.screen.emit('drawn', one));
  const sent = [];
  const viewer = new TerminalViewer(({ type, id, text }) => sent.push(`${id} ${text || type}`));
  viewer.watch(first);
  write('abc');
  expect(sent).toEqual(['1 screen', '1 a']);
  vi.runAllTimers();
  write('def');
  first.screen.emit('resized');
  write('gh');
  viewer.watch(second);
  vi.runAllTimers();
  expect(sent.slice(2)).toEqual(['1 bc', '1 d', '1 ef', '1 size', '1 gh', '2 screen']);
});

test('a page that fell behind gets the screen at once, and the scrollback when the flood is over', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const screen = Object.assign(new EventEmitter(), { picture: (lines) => (lines ? 'whole' : 'brief'), size: {} });
  const screens = [];
  const viewer = new TerminalViewer(({ type, text }) => type === 'screen' && screens.push(text));
  const printFor = (seconds, characters) => {
    for (let second = 0; second < seconds; second++) {
      screen.emit('drawn', 'x'.repeat(characters));
      vi.advanceTimersByTime(1000);
    }
  };
  viewer.watch({ id: 1, screen }, true);
  printFor(2, limits.socketBacklogBytes);
  viewer.drawn(Number.POSITIVE_INFINITY);
  printFor(3, 100_000);
  expect(screens).toEqual(['whole', 'brief']);
  printFor(3, 100);
  expect(screens).toEqual(['whole', 'brief', 'whole']);
});
