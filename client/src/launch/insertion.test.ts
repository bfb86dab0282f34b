import { applyEdits, parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { insertion } from './insertion.ts';

const launch = { type: 'node', request: 'launch', name: 'Run' } as const;

test.each([
  ['', ['Run']],
  ['// keep', ['Run']],
  ['{ /* keep */ "version": "0.2.0", }', ['Run']],
  ['{\n  "configurations": [] // keep\n}', ['Run']],
  ['{\r\n\t"configurations": [ // keep\r\n\t\t{ "name": "Run" }, // keep\r\n\t]\r\n}', ['Run 2', 'Run']],
])('a configuration is added to %j, and its comments stay', (text, names) => {
  const result = applyEdits(text, insertion(text, launch).edits);
  const errors: never[] = [];
  const { configurations } = parse(result, errors, { allowTrailingComma: true });
  expect(errors).toEqual([]);
  expect(configurations.map(({ name }: { name: string }) => name)).toEqual(names);
  expect(result.split('keep').length).toBe(text.split('keep').length);
});

test('a file with no place for it is left alone', () => {
  expect(() => insertion('{ "configurations": 1 }', launch)).toThrow('Mend it first');
});
