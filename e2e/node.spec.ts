import { mkdirSync, symlinkSync } from 'node:fs';
import { checkout } from '../server/test/support/processes.ts';
import { expect, test } from './support/test.ts';

const picker = (page) => page.getByRole('button', { name: /^Launch configuration/ });

test('a script from the picker stops in a child process, which can be stopped alone', async ({ open, ide, page }) => {
  await open(
    {
      'job.js': "const job = process.argv[2];\nconsole.log('doing', job);\n",
      'server.js': `require('node:child_process').fork('job.js', ['mail']).on('exit', (code, signal) => console.log('job ended by', signal));
        setInterval(() => {}, 1e6);`,
      'package.json': JSON.stringify({ scripts: { dev: 'node server.js', test: 'node --test' } }),
    },
    { line: 2 },
  );
  await expect(picker(page)).toHaveText('job.js');
  await ide.press('F9');
  await picker(page).click();
  await ide.choose('npm run dev');
  await ide.button('Start').click();
  await ide.expectPausedAt(2, { job: "'mail'" });
  for (const name of ['npm run dev', /server\.js \[\d+\]/, /job\.js \[\d+\]/])
    await expect(ide.row('Call Stack', name)).toBeVisible();

  await ide.menu(ide.row('Call Stack', /job\.js \[\d+\]/), 'Stop Session');
  await ide.showPanel('Debug Console');
  await expect(ide.console).toContainText('job ended by SIGTERM');
  await expect(ide.row('Call Stack', /server\.js \[\d+\]/)).toBeVisible();
  await expect(ide.console).not.toContainText(/debugger|doing/i);
  await ide.button('Stop').click();
  await ide.expectState('idle');
});

test('F5 on a vitest file debugs its tests', async ({ open, project, ide, page }) => {
  mkdirSync(project.path('node_modules'));
  symlinkSync(`${checkout}node_modules/vitest`, project.path('node_modules/vitest'));
  await open(
    {
      'add.test.ts': `import { expect, test } from 'vitest';
import { add } from './add';

test('adds', () => {
  const sum: number = add(1, 2);
  expect(sum).toBe(3);
});
`,
      'add.ts': 'export function add(a: number, b: number): number {\n  return a + b;\n}\n',
      'package.json': JSON.stringify({ scripts: { test: 'vitest' } }),
    },
    { line: 5 },
  );
  await expect(picker(page)).toHaveText('add.test.ts (vitest)');
  await ide.runToLine(5);
  await ide.press('F11');
  await ide.expectTab('add.ts');
  await ide.expectPausedAt(2, { a: '1', b: '2' });
  await ide.press('F5');
  await ide.expectState('idle');
  await expect(ide.console).toContainText('exited with code 0');
});
