export interface Stop {
  line: number;
  /** A local that has just changed, and its value. */
  name: string;
  value: string;
}

/** Twenty locals of mixed kinds, and a loop whose every line changes one. */
export const PROGRAM = `// @ts-check
/** @type {number} */
const wrong = 'deliberate type error';

function simulate(limit = 0) {
  let a = 0, b = 0, c = 0, d = 0, count = 0;
  const name = 'fixture', enabled = true, nothing = null, ratio = 0.25;
  const list = [1, 2, 3], point = { x: 1, y: 2 }, nested = { point, list };
  const map = new Map([['k', 1]]), set = new Set(list), when = new Date(0);
  const pattern = /ab+c/, large = 10n ** 20n, text = 'x'.repeat(40), twice = (n = 0) => n * 2;
  while (count++ < limit) {
    a += 1;
    b += 1;
    c += 1;
    d += 1;
  }
  return [a, b, c, d, name, enabled, nothing, ratio, nested, map, set, when, pattern, large, text, twice];
}

console.log(simulate(1000).length, wrong);
`;

export const FIRST_STOP: Stop = { line: 12, name: 'a', value: '0' };

/** Where each step from the first stop lands. */
export function* laterStops(): Generator<Stop, never> {
  for (let pass = 1; ; pass++) {
    for (const [index, name] of ['a', 'b', 'c', 'd'].entries())
      yield { line: name === 'd' ? 11 : 13 + index, name, value: `${pass}` };
    yield { line: 12, name: 'count', value: `${pass + 1}` };
  }
}
