// One small program in each language, alike enough for one test to debug them all.

const script = (types, head) => `${head}
function add(a${types}, b${types}) {
  const sum = a + b;
  return sum;
}

function main() {
  const point = { x: 1, y: 2 };
  let total = 0;
  for (const price of [3, 4, 5]) {
    // the running total
    total = add(total, price);
    point.x += price;
  }
  console.log('total', total, point.x);
}

console.log('starting');
main();
`;

const python = `"""A small program."""
def add(a, b):
    sum = a + b
    return sum

class Point: x = 1

def main():
    point = Point()
    total = 0
    for price in [3, 4, 5]:
        total = add(total, price)
        point.x += price

    print('total', total, point.x)


print('starting')
main()
`;

/** In all of them, `add` starts on line 3, the loop calls it on line 12, and line 13 follows. */
export const programs = [
  { language: 'CommonJS', file: 'main.cjs', text: script('', "'use strict';"), tools: [] },
  { language: 'an ES module', file: 'main.mjs', text: script('', "import 'node:os';"), tools: [] },
  { language: 'TypeScript', file: 'main.ts', text: script(': Amount', 'type Amount = number;'), tools: [] },
  { language: 'Python', file: 'main.py', text: python, tools: ['debugpy'] },
];

export const javascript = { 'main.js': programs[0].text };
