// Measures what a user waits for. The method is in docs/performance.md.
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { compare, PRODUCTS } from './compare/compare.ts';
import { floodsTable } from './floods.ts';
import { floors } from './floors.ts';
import { GROWTH_ROWS, growthTable } from './growth.ts';
import { heldTable } from './growth-held.ts';
import { history, hub, nodeAdapters, quickOpen, record } from './parts.ts';
import { type Part, withBrowser } from './report.ts';

const PARTS: Record<string, Part> = {
  compare: (options) => compare(['load', 'stepping', 'size'], options),
  load: (options) => compare(['load'], options),
  stepping: (options) => compare(['stepping'], options),
  size: (options) => compare(['size'], options),
  'node-adapters': nodeAdapters,
  floors,
  held: () => withBrowser(heldTable),
  growth: ({ row }) => withBrowser((browser) => growthTable(browser, row === undefined ? GROWTH_ROWS : [row])),
  floods: ({ runs }) => withBrowser((browser) => floodsTable(browser, runs)),
  history,
  record,
  'quick-open': quickOpen,
  hub,
};
/** Three are pieces of `compare`, and the hub's needs sandboxes and gigabytes. */
const ONLY_WHEN_NAMED = ['load', 'stepping', 'size', 'hub'];

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function count(flag: string, text: string): number {
  return /^[1-9]\d*$/.test(text) ? Number(text) : refuse(`--${flag} takes a whole number from 1, not "${text}".`);
}

const { values, positionals } = parseArgs({
  options: {
    runs: { type: 'string', default: '5' },
    workspaces: { type: 'string', default: '30' },
    only: { type: 'string' },
    row: { type: 'string' },
  },
  allowPositionals: true,
});
const { only, row } = values;
const options = { runs: count('runs', values.runs), workspaces: count('workspaces', values.workspaces), only, row };
const names = Object.keys(PARTS);
const unknown = positionals.find((name) => !names.includes(name));
if (unknown) refuse(`There is no benchmark named ${unknown}. There are ${names.join(', ')}.`);
if (only !== undefined && !PRODUCTS.includes(only)) refuse(`--only takes ${PRODUCTS.join(' or ')}, not "${only}".`);
if (row !== undefined && !GROWTH_ROWS.includes(row))
  refuse(`--row takes one of ${GROWTH_ROWS.join(', ')}, not "${row}".`);

const chromium = await withBrowser(async (browser) => browser.version());
const memory = `${(totalmem() / 2 ** 30).toFixed(0)} GiB`;
console.log(`${cpus().length} × ${cpus()[0]?.model}, ${memory}, Node ${process.versions.node}, Chromium ${chromium}`);
for (const name of positionals.length > 0 ? positionals : names.filter((one) => !ONLY_WHEN_NAMED.includes(one))) {
  console.log(`\n## ${name}\n`);
  try {
    console.log(await PARTS[name]?.(options));
  } catch (error) {
    // The other parts' figures are still worth having.
    console.error(error);
    process.exitCode = 1;
  }
}
