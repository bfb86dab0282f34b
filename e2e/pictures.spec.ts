import { seriousFindings } from './support/axe.ts';
import { expect, lineOf, needs, test } from './support/test.ts';

const NODE = `class Node {
  constructor(value, next = null) { this.value = value; this.next = next; }
  get loud() { console.log('a getter ran'); }
}
const head = new Node(1, new Node(2, new Node(3)));
const last = head.next.next;
const people = [{ name: 'Ada', age: 36 }, { name: 'Bo', age: 7 }, { name: 'Cy', age: 100 }];
const squares = Array.from({ length: 2500 }, (_, n) => n * n);
head.next.value = 20; // BREAK
last.next = head;
people[1].age = 8;
console.log('done');
`;

const PYTHON = `class Node:
    def __init__(self, value, next=None):
        self.value = value
        self.next = next

head = Node(1, Node(2, Node(3)))
last = head.next.next
people = [{'name': 'Ada', 'age': 36}, {'name': 'Bo', 'age': 7}]
head.next.value = 20  # BREAK
last.next = head
print('done')
`;

const GO = `package main

type Node struct {
	value int
	next  *Node
}

func main() {
	head := &Node{1, &Node{2, &Node{3, nil}}}
	last := head.next.next
	head.next.value = 20 // BREAK
	println(last.value)
}
`;

const C = `#include <stdlib.h>
struct node { int value; struct node *next; };
static struct node *cons(int value, struct node *next) {
  struct node *made = malloc(sizeof *made);
  *made = (struct node){value, next};
  return made;
}
int main(void) {
  struct node *head = cons(1, cons(2, cons(3, NULL)));
  struct node *last = head->next->next, *wild = (void *)16;
  head->next->value = 20; // BREAK
  last->value++;
  struct node *later = last;
  return later == wild;
}
`;

/** Runs in the page: follows the arrows from `head`, and tells what it meets. */
function drawnList() {
  const boxes = [...document.querySelectorAll('[data-box]')];
  const arrows = [...document.querySelectorAll('[data-arrow]')];
  const follow = (from, name) => {
    const arrow = arrows.find(({ dataset }) => dataset.arrow === name && (!from || dataset.from === from.dataset.box));
    return boxes.find(({ dataset }) => dataset.box === arrow?.dataset.to);
  };
  const nodes = [];
  let node = follow(undefined, 'head');
  for (; node && !nodes.includes(node); node = follow(node, 'next')) nodes.push(node);
  const rects = nodes.map((one) => one.getBoundingClientRect());
  return {
    values: nodes.map((one) => one.querySelector('[data-slot=value] .value')?.textContent).join(' '),
    end: node ? `node ${nodes.indexOf(node)}` : nodes.at(-1)?.querySelector('[data-slot=next][data-end]') && 'mark',
    last: nodes.indexOf(follow(undefined, 'last')),
    drawn: boxes.filter(({ dataset }) => /^node$/i.test(dataset.title)).length,
    inRow: rects.every((rect, index) => index === 0 || (rect.y === rects[0].y && rect.x > rects[index - 1].right)),
  };
}

function expectList(page, values, end = 'mark') {
  return expect.poll(() => page.evaluate(drawnList)).toEqual({ values, end, last: 2, drawn: 3, inRow: true });
}

/** Draws the list, steps over a change to it, and goes back and forth. Gives the line at which it then stands. */
async function tour({ open, ide, page }, files) {
  const line = lineOf(Object.values(files)[0], 'BREAK');
  await open(files, { line });
  await ide.button('Show as Diagram').click();
  await ide.press('F9');
  await ide.press('F5');
  await expect(page.locator('body')).toHaveAttribute('data-debug-state', 'paused', { timeout: 55_000 });
  await expectList(page, '1 2 3');
  await expect(page.locator('.diagram')).toHaveAttribute('aria-busy', 'false');
  const places = () => page.locator('[data-kind=record]').evaluateAll((all) => all.map(({ style }) => style.translate));
  const before = await places();

  await ide.press('F10');
  await expectList(page, '1 20 3');
  await expect(page.locator('[data-kind=record] [data-changed] .value')).toHaveText(['20']);
  expect(await places()).toEqual(before);

  await ide.button('Step Back').click();
  await ide.expectState('history');
  await expectList(page, '1 2 3');
  await ide.button('Step Forward').click();
  await ide.expectPausedAt(line + 1);
  return line + 1;
}

test('Node: a list, a cycle with an alias, a table and a plot', async ({ open, ide, page }) => {
  const line = await tour({ open, ide, page }, { 'list.js': NODE });
  await ide.button('Diagram Beside the Editor').click();
  await ide.press('F10');
  await expectList(page, '1 20 3', 'node 0');
  await expect(ide.region('Diagram').getByRole('listitem').first()).toContainText('head refers to Node 1');
  await expect(ide.console).not.toContainText('a getter ran');

  const world = page.locator('.diagram-world');
  await ide.button('Fit').click();
  const fitted = await world.getAttribute('style');
  for (const key of ['+', 'ArrowLeft']) {
    await page.getByRole('application').press(key);
    await expect(world).not.toHaveAttribute('style', fitted);
    await ide.press('0');
    await expect(world).toHaveAttribute('style', fitted);
  }
  const command = async (title) => {
    await ide.press('F1');
    await page.keyboard.type(title);
    await page.getByRole('option', { name: title }).click();
  };
  await command('Zoom In on');
  await expect(world).not.toHaveAttribute('style', fitted);
  await command('Fit the');
  await expect(world).toHaveAttribute('style', fitted);

  await ide.menu(ide.variable('people'), 'Open as Table');
  const table = page.getByRole('table', { name: 'people' });
  await table.getByRole('button', { name: 'age' }).click();
  const ages = table.locator('td:last-child');
  await expect(ages).toHaveText(['7', '36', '100']);
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await command('Copy as CSV');
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(/,7\s.*,36\s.*,100/s);
  await ide.press('F10');
  await ide.expectPausedAt(line + 2);
  await expect(table.locator('[data-changed]')).toHaveText(['8']);
  expect(await seriousFindings(page)).toEqual([]);
  await ide.button('Step Back').click();
  await expect(ages).toHaveText(['7', '36', '100']);
  await ide.button('Step Forward').click();

  await ide.button('Open squares as Plot').click();
  await expect(ide.region('Data')).toContainText('2,000 of 2,500 loaded');
  await ide.button('Load More').click();
  await expect(ide.region('Data').getByRole('slider')).toHaveAccessibleName(/2500 values from 0 to 6245001/);
});

test('Python: a list, a cycle with an alias, and a table of dicts', async ({ open, ide, page }) => {
  needs('debugpy');
  await tour({ open, ide, page }, { 'linked.py': PYTHON });
  await ide.press('F10');
  await expectList(page, '1 20 3', 'node 0');
  await ide.button('Open people as Table').press('Enter');
  await expect(page.getByRole('table', { name: 'people' }).getByRole('cell')).toHaveText(["'Ada'", '36', "'Bo'", '7']);
});

test('Go: a list through pointers', async ({ open, ide, page }) => {
  needs('go', 'dlv');
  await tour({ open, ide, page }, { 'main.go': GO, 'go.mod': 'module list\n' });
});

test('C: a list, without the pointers that lead nowhere', async ({ open, ide, page }) => {
  needs('cc', 'lldb-dap');
  await tour({ open, ide, page }, { 'list.c': C });
  await expect(page.locator('[data-kind=frame] .slot-name')).toHaveText(['head', 'last']);
});
