import { expect, onTestFinished, test, vi } from 'vitest';
import { Pacer } from './pacer.ts';

test('work that took 10 ms is followed by 40 ms of rest', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let spent = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => spent);
  const { schedule } = new Pacer();
  for (let piece = 0; piece < 3; piece++)
    schedule(() => {
      spent += 10;
    });
  vi.advanceTimersByTime(39);
  expect(spent).toBe(10);
  vi.advanceTimersByTime(41);
  expect(spent).toBe(30);
});
