import { expect, test } from 'vitest';
import { languageAmong } from './languages.ts';

test('a file belongs to the last language with its ending, of any case and any number of dots', () => {
  const languages = [{ extensions: ['.php'] }, { extensions: ['.blade.php'] }, { extensions: ['.R'] }];
  const found = ['/a/x.php', '/a/x.blade.php', '/a/x.r', '/a/X.PHP', '/a.php/x'].map((path) =>
    languages.indexOf(languageAmong(languages, path)),
  );
  expect(found).toEqual([0, 1, 2, 0, -1]);
});
