import { expect, onTestFinished, test } from 'vitest';
import { ALL_FAULTS } from '../faults/aftermath.ts';
import { BareClient, inspect } from '../support/bare-client.ts';
import { makeFolders } from '../support/folders.ts';

// Told to run before it has begun to wait, Node hangs: about one launch in twenty, so sixty show it 19 times in 20.
const LAUNCHES = ALL_FAULTS ? 200 : 60;

test('many launches in a row each reach their breakpoint and their end', { timeout: 600_000 }, async () => {
  const { root, path, remove } = makeFolders({ 'main.js': 'const n = Number(process.argv[2]);\nconsole.log(n);\n' });
  onTestFinished(remove);
  for (let count = 0; count < LAUNCHES; count++) {
    const launch = { program: path('main.js'), args: [`${count}`], cwd: root };
    const client = new BareClient('node', { launch, breakpoints: { [launch.program]: [{ line: 2 }] } });
    try {
      await client.start();
      const stop = await client.nextStop();
      expect((await inspect(stop)).variables).toContainEqual(expect.objectContaining({ name: 'n', value: `${count}` }));
      await stop.send('continue', { threadId: stop.threadId });
      expect(await client.nextStop()).toBeUndefined();
    } finally {
      await client.close();
    }
  }
});
