import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { AWKWARD } from '../server/test/support/awkward.ts';
import { expect, needs, test } from './support/test.ts';

const languages = [
  {
    extension: 'mts',
    main: "import { twice } from './linked/lib.mts';\nconst wrong: string = twice(2);\nconsole.log(wrong);\n",
    lib: 'export function twice(n: number): number {\n  return n * 2;\n}\n',
    // tsx can't load a path with a question mark.
    runs: false,
  },
  {
    extension: 'py',
    main: 'from linked.lib import twice\nwrong: str = twice(2)\nprint(wrong)\n',
    lib: 'def twice(n: int) -> int:\n    return n * 2\n',
    runs: true,
  },
];

for (const { extension, main, lib, runs } of languages) {
  test(`.${extension} files with awkward paths, behind links, in a second root`, async ({ project, serve, ide }) => {
    if (runs) needs('debugpy');
    const name = `${AWKWARD}.${extension}`;
    project.write(`${AWKWARD}/${name}`, main);
    project.write(`${AWKWARD}/lib é#/lib.${extension}`, lib);
    symlinkSync('lib é#', project.path(`${AWKWARD}/linked`));
    symlinkSync(project.path(AWKWARD), join(project.base, 'link'));
    mkdirSync(project.path('first'));
    const { url } = await serve({ args: [project.path('first'), join(project.base, 'link')] });
    const tabs = ide.region('Editor').getByRole('tab');

    await ide.goto(url, { file: `${AWKWARD}/linked/lib.${extension}`, line: 2 });
    await ide.press('F9');
    await expect(ide.region('Breakpoints')).toContainText(`lib.${extension}`);
    await ide.goto(url, { file: `${AWKWARD}/${name}` });
    await expect(tabs).toHaveCount(2);
    await ide.expectLines('.squiggly-error', [2]);
    await ide.clickWord('twice(', 'twice');
    await ide.press('F12');
    await ide.expectTab(`lib.${extension}`);

    await expect(tabs).toHaveCount(2);
    if (!runs) return;

    await tabs.filter({ hasText: '100%' }).click();
    await ide.press('F5');
    await ide.expectPausedAt(2, { n: '2' });
    await ide.expectTab(`lib.${extension}`);
    await expect(tabs).toHaveCount(2);
  });
}
