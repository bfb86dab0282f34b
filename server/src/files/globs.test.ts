import fc from 'fast-check';
import { expect, test } from 'vitest';
import { globPattern } from './globs.ts';

const matches = (glob, path) => new RegExp(`^${globPattern(glob)}$`).test(path);

test('a glob matches what trying every length of every wildcard would', () => {
  const naive = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]', '{ab,b}': '(?:ab|b)' };
  const glob = fc.array(fc.constantFrom(...Object.keys(naive), 'a', 'b', '/', 'a/'), { maxLength: 6, size: 'max' });
  const paths = fc.array(fc.string({ unit: fc.constantFrom(...'aab/'), maxLength: 8 }), {
    minLength: 20,
    maxLength: 20,
  });
  const check = (parts, all) => {
    // A last `/**` has a rule of its own.
    const text = `${parts.join('')}?`.replaceAll('/**{', '/**?{');
    const expression = new RegExp(`^${text.replace(/\*\*\/|\*\*|[*?]|\{.*?\}/g, (token) => naive[token])}$`);
    expect(all.filter((path) => matches(text, path))).toEqual(all.filter((path) => expression.test(path)));
  };
  fc.assert(fc.property(glob, paths, check), { seed: 1, numRuns: 1000 });
});

test('many wildcards are matched without trying every split, or are refused', () => {
  for (const piece of ['*', '*a', '**a', '**/', '**/a/', '**/*a/', '*/'])
    for (const path of ['a'.repeat(200), 'a/'.repeat(100)]) expect(matches(`${piece.repeat(40)}x`, path)).toBe(false);
  for (const piece of ['*{a,b}', '{,}', '{*}'])
    expect(() => globPattern(piece.repeat(40))).toThrow('too many wildcards');
});
