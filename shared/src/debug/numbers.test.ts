import { expect, test } from 'vitest';
import { numberIn } from './numbers.ts';

test('numbers are read as adapters write them, and nothing else is', () => {
  const numbers = {
    12: 12,
    '-1.5e3': -1500,
    '7n': 7,
    '-0x1f': -31,
    "97 'a'": 97,
    '5 = 0x5': 5,
    'np.float64(1.5)': 1.5,
  };
  expect(Object.keys(numbers).map(numberIn)).toEqual(Object.values(numbers));
  const others = ["'12'", '', 'NaN', '1, 2', '2 items', '1e999', undefined];
  expect(others.map(numberIn)).toEqual(others.map(() => undefined));
});
