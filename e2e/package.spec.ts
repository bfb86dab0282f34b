import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkout, descendants, survivors } from '../server/test/support/processes.ts';
import { programs } from './support/programs.ts';
import { expect, test } from './support/test.ts';

// Each installs and builds, which takes both cores.
test.describe.configure({ mode: 'default' });
test.use({ online: true });

// Variables of the npm that runs this test would point another npm at the checkout.
const inherited = Object.keys(process.env).filter((name) =>
  /^(npm_(package|config_local|lifecycle)|INIT_CWD)/.test(name),
);
const env = {
  ...Object.fromEntries(inherited.map((name) => [name, undefined])),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env: { ...process.env, ...env }, encoding: 'utf8', stdio: 'pipe' });
const { file, text } = programs.find(({ language }) => language === 'TypeScript');

async function debugsAndDiagnoses(ide) {
  await ide.runToLine(12, { price: '3' });
  await expect(ide.page.locator('[data-server=typescript]')).toHaveAttribute('data-state', 'ready');
}

/** With no DOM, as when a server renders a page, and with the declarations checked as strictly as a user may. */
function offersEmbedApi(home) {
  writeFileSync(
    join(home, 'page.mts'),
    `import { connect, VERSION, writeOptions } from 'stillpoint/embed';
    export function use(frame: HTMLIFrameElement): void {
      const embed = connect(frame);
      embed.on('stopped', ({ line }) => embed.setBreakpoints([line + 1]));
      document.querySelector('stillpoint-embed')?.goToStop('last');
      document.addEventListener('stillpoint-output', ({ detail }) => detail.text.length);
      // @ts-expect-error
      embed.step('sideways');
    }
    console.log(String(VERSION), writeOptions({ stop: 3 }));
    for (const path of ['embed.js', 'package.json', 'dist/server/stillpoint.js'])
      console.log(import.meta.resolve('stillpoint/' + path).split('/node_modules/').at(-1));`,
  );
  run(home, join(checkout, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'page.mts');
  expect(run(home, process.execPath, 'page.mjs').trim().split('\n')).toEqual([
    '1 ?stop=3',
    'stillpoint/dist/client/embed.js',
    'stillpoint/package.json',
    'stillpoint/dist/server/stillpoint.js',
  ]);
}

const sources = {
  'npm pack': (base) => {
    run(checkout, 'npm', 'pack', '--pack-destination', base);
    return join(
      base,
      readdirSync(base).find((name) => name.endsWith('.tgz')),
    );
  },
  'a git URL': () => `git+${pathToFileURL(checkout)}`,
};

for (const [name, make] of Object.entries(sources)) {
  test(`installed from ${name}, stillpoint DIR debugs a program`, async ({ open, ide, project }) => {
    const home = join(project.base, 'installed');
    mkdirSync(home);
    writeFileSync(join(home, 'package.json'), '{}');
    run(home, 'npm', 'install', make(project.base));
    offersEmbedApi(home);
    await open(
      { [file]: text, 'other.py': 'wrong: int = "text"\n' },
      { line: 12, command: [join(home, 'node_modules/.bin/stillpoint')], cwd: home },
    );
    await debugsAndDiagnoses(ide);
    await ide.row('Files', 'other.py').click();
    await ide.expectLines('.view-overlays .squiggly-error', [1]);
  });
}

test('in a fresh clone, npm start sets itself up once, and npm run dev follows changes on both sides', async ({
  open,
  serve,
  ide,
  page,
  project,
}) => {
  run(project.base, 'git', 'clone', checkout, 'clone');
  const cwd = join(project.base, 'clone');

  await test.step('npm start', async () => {
    const options = { command: ['npm', 'start', '--'], args: ['../project'], cwd, env };
    const first = await open({ [file]: text }, { line: 12, ...options });
    expect(first.errors()).toMatch(/Installing.*Building/s);
    await debugsAndDiagnoses(ide);
    const all = descendants(first.pid);
    await first.stop();
    await expect.poll(() => survivors(all)).toEqual([]);
    const second = await serve(options);
    expect(second.errors()).not.toMatch(/Installing|Building/);
    const others = descendants(second.pid);
    await second.stop();
    await expect.poll(() => survivors(others)).toEqual([]);
  });

  await test.step('npm run dev', async () => {
    const edit = (path, from, to) =>
      project.write(`../clone/${path}`, readFileSync(join(cwd, path), 'utf8').replace(from, to));
    await open({ 'other.ts': text }, { line: 12, command: ['npm', 'run', 'dev', '--'], cwd, env });
    await debugsAndDiagnoses(ide);
    project.write('later.txt', '');
    await expect(ide.row('Files', 'later.txt')).toBeVisible();
    edit('server/src/presets/javascript.ts', "'TypeScript', ['.ts'", "'Edited Language', ['.ts'");
    await ide.expectState('idle');
    edit('client/src/debug/values/watch.tsx', 'Add an expression', 'Edited hint');
    await expect(ide.region('Watch')).toContainText('Edited hint');
    await expect(page.locator('.status-line')).toContainText('Edited Language');
  });
});
