import { commitAll, git } from '../server/test/support/git.ts';
import { expect, test } from './support/test.ts';

test('git marks the tree and the gutter, names the branch and compares with HEAD', async ({
  serve,
  ide,
  page,
  project,
}) => {
  project.write('src/a.txt', 'one\r\ntwo\r\nthree\r\nfour\r\n');
  project.write('.gitignore', '*.log');
  commitAll(project.root);
  project.write('src/a.txt', 'one\ntwo\nfour\n');
  for (const name of ['new.txt', 'run.log']) project.write(name, '');
  await ide.goto((await serve()).url, { file: 'src/a.txt' });
  const branch = page.getByRole('status', { name: 'Branch' });
  const marks = { src: 'holds changes', 'a.txt': 'modified', 'new.txt': 'untracked', 'run.log': 'ignored' };
  for (const [name, mark] of Object.entries(marks))
    await expect(ide.row('Files', name)).toHaveAccessibleDescription(mark);
  await expect(branch).toHaveText('main*');
  const expectGutter = (expected) =>
    expect
      .poll(() =>
        page
          .locator('.git-line')
          .evaluateAll((all) =>
            all.map((mark) => `${mark.parentElement.textContent} ${/git-line-(\w+)/.exec(mark.className)[1]}`).sort(),
          ),
      )
      .toEqual(expected);
  await expectGutter(['2 deleted']);

  await page.keyboard.type('only ');
  await ide.press('ControlOrMeta+End');
  await page.keyboard.type('five\n');
  await expectGutter(['1 modified', '2 deleted', '4 added']);

  git(project.root, 'checkout', '-b', 'topic');
  commitAll(project.root);
  await expect(branch).toHaveText('topic');
  await expectGutter(['1 modified', '4 added']);
  await expect(ide.row('Files', 'a.txt')).not.toHaveAttribute('data-git');

  await ide.menu(ide.row('Files', 'a.txt'), 'Compare with HEAD');
  const head = page.locator('.monaco-diff-editor .original .view-lines').first();
  await expect(head).toHaveText('onetwofour');
  git(project.root, 'reset', '--soft', 'main');
  await expect(head).toContainText('three');
});
