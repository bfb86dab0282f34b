import { expect, test, vi } from 'vitest';
import { Keeper } from './keeper.ts';

const browser = vi.hoisted(() => ({ copies: new Map(), room: Number.POSITIVE_INFINITY }));

vi.mock('./socket.ts', () => ({ isLinked: () => false, send: () => false }));
vi.mock('./browser.ts', () => ({
  thisPage: 'page',
  storeCopy: (copy) => (copy.text?.length ?? 0) <= browser.room && Boolean(browser.copies.set(copy.id, copy)),
  removeCopy: (id) => browser.copies.delete(id),
}));

async function restored(replaces) {
  const keeper = new Keeper(() => ({ path: '/a.txt', text: 'newer' }), { replaces });
  await Promise.resolve();
  return keeper;
}

test('a page that goes with its link down leaves its text, and word to drop the draft that it grew from', async () => {
  const keeper = await restored('older');
  expect(browser.copies.has('older')).toBe(false);
  keeper.secure();
  expect(browser.copies.get(keeper.id)).toMatchObject({ text: 'newer' });
  expect(browser.copies.get('older')).toMatchObject({ dropped: true });
});

test('the older draft stays if the browser has no room for the newer', async () => {
  browser.room = 0;
  const keeper = await restored('only');
  expect(keeper.secure()).toBe(false);
  expect(browser.copies.has('only')).toBe(false);
});
