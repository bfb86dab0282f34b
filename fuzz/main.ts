// npm run fuzz -- [--seconds N] [--seed N] [--only NAME]
import { randomInt } from 'node:crypto';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { mutate, seeded } from './mutate.ts';
import { targets } from './targets.ts';
import { LONGEST, trial } from './trial.ts';

const { values } = parseArgs({
  options: {
    seconds: { type: 'string', default: '120' },
    seed: { type: 'string', default: `${randomInt(2 ** 31)}` },
    only: { type: 'string', default: '' },
  },
});
const [seconds, seed] = [Number(values.seconds), Number(values.seed)];
// Each has its own stream of inputs, so --only and --seed together repeat a finding.
const runs = Object.entries(targets)
  .filter(([name]) => new RegExp(values.only).test(name))
  .map(([name, target]) => ({ name, target, random: seeded(seed), spent: 0, inputs: 0, found: new Set<string>() }));
if (!(seconds > 0 && Number.isInteger(seed)) || runs.length === 0) {
  console.error(`--seconds and --seed take numbers, and --only a part of: ${Object.keys(targets).join(', ')}.`);
  process.exit(2);
}
console.log(`Seed ${seed}: ${runs.length} parsers for ${seconds} seconds.`);

// Nothing on this thread can interrupt a parser that runs away after an `await`.
const current = new Int32Array(new SharedArrayBuffer(4));
const watchdog = `const { current, names, ms } = require('node:worker_threads').workerData;
setTimeout(() => {
  require('node:fs').writeSync(1, 'slow in ' + names[current[0]] + ': it never returned\\n');
  process.kill(process.pid, 'SIGKILL');
}, ms);`;
const workerData = { current, names: runs.map(({ name }) => name), ms: (seconds + 60) * 1000 };
new Worker(watchdog, { eval: true, execArgv: [], workerData });

const brief = (text: string): string => JSON.stringify(text.replace(/(.{1,12}?)\1{20,}/gs, '‹$1›…').slice(0, 300));
let folder: string | undefined;
for (const end = performance.now() + seconds * 1000; performance.now() < end; ) {
  const run = runs.reduce((least, one) => (one.spent < least.spent ? one : least));
  const { name, target, random, found } = run;
  const text = mutate(target.seeds, target.longest ?? LONGEST, random);
  current[0] = runs.indexOf(run);
  const start = performance.now();
  const finding = await trial(target, text);
  run.spent += performance.now() - start;
  run.inputs++;
  const sort = finding?.kind === 'slow' ? 'slow' : finding?.message.slice(0, 25);
  if (!finding || sort === undefined || found.has(sort)) continue;
  found.add(sort);
  folder ??= mkdtempSync(join(tmpdir(), 'stillpoint-fuzz-'));
  const file = join(folder, `${name.replace(/\W+/g, '-')}-${run.inputs}.json`);
  writeFileSync(file, JSON.stringify(text));
  console.log(`${finding.kind} in ${name}: ${finding.message}\n  ${brief(text)}\n  ${file}`);
}

const failed = runs.filter(({ found }) => found.size > 0).length;
console.log(`${runs.reduce((sum, { inputs }) => sum + inputs, 0)} inputs, with seed ${seed}.`);
console.log(`${runs.length - failed} passed, ${failed} failed`);
process.exit(failed ? 1 : 0);
