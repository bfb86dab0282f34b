import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { expect, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { checkout } from '../support/processes.ts';

const textsIn = (folder, ending) =>
  readdirSync(join(checkout, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => [name, readFileSync(join(checkout, folder, name), 'utf8')]);

test('every limit is tested from both sides, by `amount`, `age` or `wait`', () => {
  const tested = textsIn('server/test', '.test.ts').flatMap(([, text]) =>
    [...text.matchAll(/^ *(?:amount|age|wait)\(\s*'(\w+)'/gm)].map(([, name]) => name),
  );
  expect(Object.keys(limits).filter((name) => !tested.includes(name))).toEqual([]);
});

/** The samples of each file that declares a version. */
const formats = {
  'server/src/files/trash.ts': ['trash-record'],
  'server/src/settings/schema.ts': ['settings'],
  'server/src/state/format.ts': ['state'],
  'server/src/text/choices.ts': ['encodings'],
  'server/src/tools/shelf.ts': ['tool-installed', 'tool-progress'],
  // These are sent, and never stored.
  'shared/src/embed/messages.ts': [],
  'shared/src/layout.ts': ['layout'],
  'shared/src/recording/format.ts': ['recording'],
  'shared/src/text/drafts.ts': ['draft', 'aside'],
};

test('every stored format has a sample of its version, and a test opens every sample', () => {
  const samples = readdirSync(join(checkout, 'server/test/samples'));
  for (const folder of ['server/src', 'shared/src']) {
    for (const [name, text] of textsIn(folder, '.ts')) {
      for (const [, version] of text.matchAll(/(?:version: z\.literal\(|(?:VERSION|FORMAT) = )(\d+)/g)) {
        const wanted = formats[`${folder}/${name}`] ?? [`a sample for ${name}`];
        for (const one of wanted) expect(samples.map((sample) => parse(sample).name)).toContain(`${one}-${version}`);
      }
    }
  }
  const tests = textsIn('server/test', '.test.ts').map(([, text]) => text);
  expect(samples.filter((name) => !tests.some((text) => text.includes(`samples/${name}`)))).toEqual([]);
});
