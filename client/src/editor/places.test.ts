import { expect, test } from 'vitest';
import { canTravel, travel, visit } from './places.ts';
import { activePath, openTab, removeTab } from './tabs.ts';

async function goTo(path, detached = true) {
  await openTab(path, {}, async () => ({ path, name: path, text: '', detached }));
  visit({ path, group: 0, line: 1, column: 1 }, true);
}

test('a source with no file is gone back to only while it has a tab', async () => {
  await goTo('recorded:1/a.js');
  await goTo('adapter:1:1/b.js');
  await goTo('/c.js', false);
  removeTab('adapter:1:1/b.js');
  await travel(-1);
  expect(activePath.value).toBe('recorded:1/a.js');

  await goTo('/c.js', false);
  removeTab('recorded:1/a.js');
  expect(canTravel(-1)).toBe(false);
});
