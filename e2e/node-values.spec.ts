import { expect, test } from './support/test.ts';

const script = `const orders = [{ id: 1, items: ['tea'] }, { id: 2, items: [] }];
console.log('start');
console.group('orders');
console.log('first:', orders[0]);
console.error({ failed: new Map([['tea', 2]]) });
console.groupEnd();
process.stdout.write('end\\n');
debugger;
`;

test('Node: previews, and logged objects from a terminal that open, group and show once', async ({ open, ide }) => {
  await open({ 'main.js': script });
  await ide.press('F5');
  await ide.expectPausedAt(8, { orders: "[ { id: 1, items: [ 'tea' ] }, { id: 2, items: [] } ]" });
  await ide.showPanel('Debug Console');
  const lines = ide.console.locator('.console-line');
  await expect(lines).toHaveText([
    'start',
    'main.js:3orders',
    "main.js:4first: { id: 1, items: [ 'tea' ] }",
    "main.js:5{ failed: Map(1) { 'tea' => 2 } }",
    'end',
  ]);

  await lines.nth(2).getByRole('button', { name: 'Expand Value' }).click();
  await expect(ide.value('items', 'Debug Console')).toHaveText("[ 'tea' ]");
  await ide.button('Collapse Group').click();
  await expect(lines).toHaveText(['start', 'main.js:3orders', 'end']);
  await ide.button('Expand Group').click();

  await ide.press('F5');
  await ide.expectState('idle');
  await lines.nth(3).getByRole('button', { name: 'Expand Value' }).click();
  await expect(lines.nth(3)).toContainText('The program has ended, so this value can no longer be opened.');
});
