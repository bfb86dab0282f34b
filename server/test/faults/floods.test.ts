import { describe, expect, test } from 'vitest';
import { lacking } from '../support/toolchains.ts';
import { ALL_FAULTS, expectAftermath } from './aftermath.ts';
import { Driver, drive } from './driver.ts';
import { CONSOLES, FLOODS, floodLaunch, floodPrograms, LOGPOINT } from './flood-programs.ts';

/** How much of each flood has reached the console when Pause is pressed, and how that text ends. */
const SEEN = {
  lines: [1e6, /\d+ x{80}/],
  line: [2e6, /^x+$/],
  bytes: [1e5, /a[\ufffd\udc80-\udcff]+\(/],
  progress: [1e4, /\rdone \d+/],
  logpoint: [2000, /pass \d+\r?\npass \d+/],
};

async function open(onTestFinished, file, launches) {
  const run = await drive(onTestFinished, floodPrograms, launches);
  await run.breakAt(file, LOGPOINT.word, { logMessage: LOGPOINT.logMessage });
  return run;
}

describe.concurrent('Pause answers while the flood goes on', { timeout: 300_000 }, () => {
  for (const file of Object.keys(floodPrograms)) {
    for (const [console, place] of Object.entries(CONSOLES)) {
      const python = file.endsWith('.py');
      // Python's other floods take the same way through the gateway as Node's.
      const floods = ALL_FAULTS || !python ? Object.keys(FLOODS) : console === 'integratedTerminal' ? ['logpoint'] : [];
      test.skipIf(floods.length === 0 || (python && lacking('debugpy')))(
        `${file} to the ${place}`,
        async ({ onTestFinished }) => {
          const launches = floods.map((flood) => floodLaunch(file, console, flood));
          const { driver, start, gateway, mark } = await open(onTestFinished, file, launches);
          for (const [index, { name }] of launches.entries()) {
            const [characters, text] = SEEN[floods[index]];
            await start(name);
            await driver.reach('running');
            await driver.until(() => driver.printed.characters > characters);
            expect(driver.printed.tail).toMatch(text);
            await driver.pause();
            await driver.send('stillpoint/stop');
          }
          await expectAftermath(gateway, { mark });
        },
      );
    }
  }
});

test.concurrent.for(ALL_FAULTS ? Object.keys(CONSOLES) : ['internalConsole'])(
  '100 MB to the %s ends with its last line, and says that the start was dropped',
  { timeout: 300_000 },
  async (console, { onTestFinished }) => {
    const launch = floodLaunch('flood.js', console, 'lines', 10_000);
    const { driver, start, gateway, mark, socketTo } = await open(onTestFinished, 'flood.js', [launch]);
    await start(launch.name);
    await driver.until(() => /10000 x+\s+the end\s+.* exited with code 0/.test(driver.printed.tail), 280_000);
    const late = await Driver.join(socketTo('dap'));
    await late.until(() => late.printed.characters > 0);
    expect(late.printed.dropped).toBe(true);
    await expectAftermath(gateway, { mark });
  },
);

test.concurrent('a logpoint that fires 100,000 times logs each, in order', {
  timeout: 600_000,
  skip: !ALL_FAULTS,
}, async ({ onTestFinished }) => {
  const launch = floodLaunch('flood.js', 'integratedTerminal', 'logpoint', 100_000);
  const { driver, start } = await open(onTestFinished, 'flood.js', [launch]);
  const passes = [];
  driver.socket.on('message', (data) =>
    passes.push(...[...`${data}`.matchAll(/pass (\d+)/g)].map(([, n]) => Number(n))),
  );
  await start(launch.name);
  await driver.until(() => driver.printed.tail.includes('exited with code 0'), 580_000);
  expect(passes.length).toBe(100_000);
  expect(passes.findIndex((pass, index) => pass !== index + 1)).toBe(-1);
});
