// Makes new inputs out of good ones.

/** A whole number from 0 up to, but not including, `below`. */
export type Random = (below: number) => number;

export function seeded(seed: number): Random {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

const AWKWARD = [
  ...' \t\n\r\0\\"\'`$%&*+,-./:;<=>?@#^|!()[]{}0a_é\u2028\ud800\ufeff\x1b',
  ...['${', '\r\n', '**/', '..', '%zz', '😀', '-1', '1e999', '99999999999999999999', 'null', '[]', '{}', '""'],
  ...['__proto__', 'constructor', 'toString'],
];

/** Damages one of `seeds` in a few places. Some get a long run of one piece, which is what makes a pattern backtrack. */
export function mutate(seeds: string[], longest: number, random: Random): string {
  const pick = (items: string[]): string => items[random(items.length)] ?? '';
  const pieceOf = (text: string): string => text.substr(random(text.length), 1 + random(1 + random(12)));
  let text = pick(seeds);
  const put = (piece: string, instead = 0, at = random(text.length + 1)): void => {
    text = text.slice(0, at) + piece + text.slice(at + instead);
  };
  for (let count = random(4); count > 0; count--) {
    const tokens = [...text.matchAll(/"[^"]*"|\w+/g)];
    const token = tokens[random(tokens.length)];
    const way = random(5);
    if (way === 0) put('', 1 + random(8));
    else if (way === 1) put(pieceOf(pick(seeds)));
    else if (way === 2) put(pick(AWKWARD), random(2));
    else if (way === 3) put(pick(AWKWARD), token?.[0].length, token?.index);
    else put(pick([JSON.stringify(pick(AWKWARD)), ...tokens.map(([one]) => one)]), token?.[0].length, token?.index);
  }
  if (random(3) === 0) {
    const at = random(text.length + 1);
    const piece = pick([pick(AWKWARD), pick(AWKWARD) + pick(AWKWARD), pieceOf(text), text.substr(at, 1 + random(3))]);
    const length = random(3) === 0 ? 100 : Math.max(0, longest - text.length);
    put(piece.repeat(length / (piece.length || 1)), random(2) * text.length, at);
  }
  return text.slice(0, longest);
}
