import { expect, test, vi } from 'vitest';
import { dismiss, form, found, search } from './results.ts';

const answer = vi.hoisted(() => new TransformStream());
vi.mock('../shell/api.ts', () => ({
  call: async () => new Response(answer.readable.pipeThrough(new TextEncoderStream())),
}));
vi.mock('../shell/remembered.ts', async () => {
  const { signal } = await import('@preact/signals');
  return { remembered: (_scope, _name, first) => signal(first) };
});
vi.mock('./models.ts', () => ({ unsavedTexts: async () => [] }));

test('what is dismissed while a search runs stays off the list', async () => {
  const writer = answer.writable.getWriter();
  const tell = (line) => writer.write(`${JSON.stringify(line)}\n`);
  const [first, second] = [1, 2].map((line) => ({ line, column: 1 }));
  form.value = { ...form.value, query: 'x' };
  const searching = search();
  for (const path of ['a', 'b']) await tell({ path, matches: [first, second] });
  await expect.poll(() => found.value.size).toBe(2);
  dismiss('a');
  dismiss('b', first);
  await tell({ done: true });
  await searching;
  expect([...found.value]).toEqual([['b', [second]]]);
});
