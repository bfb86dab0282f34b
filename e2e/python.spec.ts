import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { tool } from '../server/test/support/toolchains.ts';
import { expect, needs, test } from './support/test.ts';

function makeEnvironment(project, name) {
  execFileSync(tool('python').path, ['-m', 'venv', '--without-pip', project.path(name)]);
  const [version] = readdirSync(project.path(`${name}/lib`));
  project.write(`${name}/lib/${version}/site-packages/only_here.py`, 'def answer():\n    return 42\n');
}

for (const name of ['.venv', 'venv']) {
  test(`the project's ${name} is found by the debugger and the language server`, async ({ open, ide, project }) => {
    needs('debugpy');
    makeEnvironment(project, name);
    const program =
      'import os, sys, only_here\nvalue = only_here.answer()\nprefix = os.path.basename(sys.prefix)\nprint(value)\n';
    await open({ 'main.py': program }, { line: 4 });
    await expect(ide.page.locator('[data-server=basedpyright]')).toHaveAttribute('data-state', 'ready');
    // A pointer at rest asks only once, so the server must have the file by then. Its inlay hint shows that it has.
    await expect(ide.editor).toContainText(/prefix:\sstr/);
    await ide.hover('only_here.answer', 'answer');
    await expect(ide.page.locator('.monaco-hover:visible')).toContainText('def answer()');
    await ide.runToLine(4, { value: '42', prefix: `'${name}'` });
  });
}

test('a missing interpreter is named, with the command that installs it', async ({ open, ide, project }) => {
  await open({ 'main.py': 'print(1)\n' }, { env: { PATH: project.base } });
  await ide.press('F5');
  await expect(ide.notice).toContainText('Python was not found');
  await expect(ide.notice.locator('code')).toHaveText(/install python/);
  await expect(ide.button('Install')).toHaveCount(0);
  await ide.expectState('idle');
});

test('a missing debugpy is named, with the command that installs it in the environment', async ({
  open,
  ide,
  project,
}) => {
  needs('python');
  makeEnvironment(project, '.venv');
  await open({ 'main.py': 'print(1)\n' }, { env: { PATH: project.base } });
  await ide.press('F5');
  await expect(ide.notice).toContainText('debugpy is not installed');
  await expect(ide.notice.locator('code')).toHaveText(`${project.path('.venv/bin/python')} -m pip install debugpy`);
  await expect(ide.button('Install')).toBeVisible();
});

test("threads are listed, and another thread's frame can be chosen", async ({ open, ide }) => {
  needs('debugpy');
  const program = `import threading, time
ready = threading.Event()
def work(label):
    ready.set()
    while True: time.sleep(0.01)
threading.Thread(target=work, args=['busy'], name='Worker', daemon=True).start()
ready.wait()
print('done')
`;
  await open({ 'main.py': program }, { line: 8 });
  await ide.runToLine(8);
  await ide.row('Call Stack', 'Worker').click();
  await ide.row('Call Stack', /^work/).click();
  await expect(ide.value('label')).toHaveText("'busy'");
});
