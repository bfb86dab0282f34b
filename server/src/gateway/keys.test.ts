import { expect, test } from 'vitest';
import { asKey, KeyFilter, withoutKeys } from './keys.ts';

const secret = 'Z'.repeat(43);
const line = `cookie: a=${asKey(secret)}; b=${asKey(secret)}; c=1\n`;

test('a key is hidden wherever output is cut, and in a shortened preview', () => {
  for (let size = 1; size <= line.length; size++) {
    const filter = new KeyFilter();
    const pieces = line.match(new RegExp(`.{1,${size}}`, 'gs')) ?? [];
    const shown = pieces.map((piece) => filter.pass('stdout', JSON.parse(withoutKeys(JSON.stringify(piece)))));
    expect(shown.join(''), `${size}`).toMatch(/^cookie: a=[^Z;]+; b=[^Z;]+; c=1\n$/);
  }
  expect(withoutKeys(`"{a: '${asKey(secret.slice(1))}…'}"`)).toBe(`"{a: '‹hidden›…'}"`);
});
