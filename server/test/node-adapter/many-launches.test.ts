import { expect, onTestFinished, test } from 'vitest';
import { BareClient, inspect } from '../support/bare-client.ts';
import { makeFolders } from '../support/folders.ts';

// Told to run before it has begun to wait, Node hangs: about one launch in twenty, so only many launches show it.
test('200 launches in a row each reach their breakpoint and their end', { timeout: 600_000 }, async () => {
  const { root, path, remove } = makeFolders({ 'main.js': 'const n = Number(process.argv[2]);\nconsole.log(n);\n' });
  onTestFinished(remove);
  for (let count = 0; count < 200; count++) {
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
