import { expect, test } from 'vitest';
import { offsetRead } from './address.ts';

test('bytes lie where the adapter says that they begin, if the reference is an address', () => {
  expect(['0x1000', '4096', undefined].map((address) => offsetRead('0xf00', 16, address))).toEqual([256, 256, 16]);
  expect(offsetRead('7', 16, '0')).toBe(16);
});
