import { expect, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { ConsoleLog } from './console-log.ts';

const entry = (text) => ({ sessionId: 1, category: 'stdout', text });

test('the oldest line goes only when the limit is passed, and a late reader is told', () => {
  const log = new ConsoleLog();
  for (let line = 0; line < limits.consoleLines; line++) log.append(entry(`${line}\n`));
  expect(log.read(log.start, 1)).toMatchObject({ entries: [{ text: '0\n' }], dropped: false });
  log.append(entry('one more\n'));
  expect(log.read(log.start, 1)).toMatchObject({ entries: [{ text: '1\n' }], dropped: true });
});

test('of one endless line, the end is kept', () => {
  const log = new ConsoleLog();
  log.append(entry(`${'x'.repeat(limits.consoleCharacters)}end`));
  const text = log
    .read(0, Number.POSITIVE_INFINITY)
    .entries.map((part) => part.text)
    .join('');
  expect(text.length).toBeLessThanOrEqual(limits.consoleCharacters);
  expect(text.slice(-4)).toBe('xend');
});

test('clearing is not dropping', () => {
  const log = new ConsoleLog();
  log.append(entry('old'));
  log.clear();
  log.append(entry('new'));
  expect(log.read(log.start, 100)).toMatchObject({ entries: [{ text: 'new' }], dropped: false });
});
