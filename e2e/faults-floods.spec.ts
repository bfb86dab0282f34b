import { floodLaunch, floodPrograms } from '../server/test/faults/flood-programs.ts';
import { expect, test } from './support/test.ts';

test('the page pauses a program that floods its console or its terminal', async ({ open, ide, page }) => {
  const floods = [
    [
      floodLaunch('flood.js', 'internalConsole', 'bytes'),
      () => ide.region('Debug Console'),
      /Older output was dropped.*a�+\(/s,
    ],
    [floodLaunch('flood.js', 'internalConsole', 'line'), () => ide.console, /Show more \(\d+,\d{3},\d{3} /],
    [floodLaunch('flood.js', 'integratedTerminal', 'progress'), () => ide.region('Terminal'), /done \d{4}/],
  ];
  await open({
    ...floodPrograms,
    '.vscode/launch.json': JSON.stringify({ configurations: floods.map(([launch]) => launch) }),
  });
  for (const [{ name }, panel, shown] of floods) {
    await page.getByRole('button', { name: /^Launch configuration/ }).click();
    await ide.choose(name);
    await ide.press('F5');
    await ide.expectState('running');
    await expect(panel()).toContainText(shown);
    await ide.button('Pause').click();
    await ide.expectState('paused');
    await ide.button('Stop').click();
    await ide.expectState('idle');
  }
});
