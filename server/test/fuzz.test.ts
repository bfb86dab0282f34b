import { expect, test } from 'vitest';
import { targets } from '../../fuzz/targets.ts';
import { trial } from '../../fuzz/trial.ts';

// The fuzzer runs outside CI, where nothing else would notice that a parser has moved.
test('every target of the fuzzer still runs on its seeds', async () => {
  for (const [name, target] of Object.entries(targets))
    for (const seed of target.seeds) expect(await trial(target, seed), name).not.toMatchObject({ kind: 'crash' });
  expect(await trial({ seeds: [], parse: JSON.parse }, '{')).toMatchObject({ kind: 'crash' });
});
