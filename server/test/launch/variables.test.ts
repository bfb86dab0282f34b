import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shellLine } from '../../src/launch/tasks/shell-line.ts';
import { splitWords } from '../../src/launch/words.ts';
import { shellWord } from '../../src/presets/remedy.ts';
import { substitute, variablesIn } from '../../src/presets/variables.ts';

const seeded = { seed: 3, numRuns: 200 };
const awkward = fc.string({ unit: fc.constantFrom(...'a é$\'"\\`;&*{}()\n', '${file}', '$&'), minLength: 1 });

test('a variable is filled in at any depth, once, and nothing else changes', async () => {
  const plain = fc.jsonValue({ maxDepth: 2 }).filter((value) => !JSON.stringify(value).includes('${'));
  const way = fc.array(fc.constantFrom('list', 'object'), { maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(plain, way, awkward, async (other, steps, value) => {
      const nest = (leaf) => steps.reduce((inner, step) => (step === 'list' ? [other, inner] : { other, inner }), leaf);
      const written = nest({ 'key ${v}': '<${v}|${v}>' });
      expect(variablesIn(written).map(({ name }) => name)).toEqual(['v', 'v', 'v']);
      const filled = await substitute(written, async (name) => (name === 'v' ? value : undefined));
      expect(JSON.stringify(filled)).toBe(JSON.stringify(nest({ [`key ${value}`]: `<${value}|${value}>` })));
    }),
    seeded,
  );
});

test('quoted words are split into the same words', () => {
  fc.assert(
    fc.property(fc.array(awkward), (words) => {
      expect(splitWords(words.map(shellWord).join('  '))).toEqual(words);
    }),
    seeded,
  );
  expect(splitWords('a\\ b "" c\\')).toEqual(['a b', '', 'c\\']);
  expect(() => splitWords('"open')).toThrow('not closed');
});

test('a path reaches a shell task intact, however the task quotes it', async () => {
  const args = ['%s/', '${file}', { value: '${file}', quoting: 'weak' }, { value: '${file}', quoting: 'escape' }];
  await fc.assert(
    fc.asyncProperty(awkward, async (file) => {
      const lookUp = async (name) => (name === 'file' ? file : undefined);
      const lines = [
        await shellLine(`printf %s/ \${file} "\${file}" '\${file}'\${UNSET}`, [], lookUp),
        await shellLine('printf', args, lookUp),
      ];
      expect(execFileSync('sh', ['-c', lines.join(';')], { encoding: 'utf8' })).toBe(`${file}/`.repeat(6));
    }),
    { ...seeded, numRuns: 60 },
  );
});
