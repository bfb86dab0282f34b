import { readdirSync, readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { enumsAsLiterals } from '../../../scripts/monaco-enums.js';
import { openGateway } from '../support/gateway.ts';
import { checkout } from '../support/processes.ts';

const folder = `${checkout}dist/client/assets`;

test('an asset comes in the best coding that the client takes, and nothing else comes from its route', async () => {
  const { url } = await openGateway();
  const get = (name, coding = '') =>
    fetch(new URL(`assets/${name}${url.search}`, url), { headers: { 'accept-encoding': coding } });
  const packed = readdirSync(folder).find((name) => /^index-.*\.js\.br$/.test(name));
  const text = brotliDecompressSync(readFileSync(`${folder}/${packed}`)).toString();
  for (const [asked, given] of [
    ['gzip, deflate, br, zstd', 'br'],
    ['gzip, deflate', 'gzip'],
    ['br;q=0, gzip;q=0.5', 'gzip'],
    ['identity', null],
  ]) {
    const answer = await get(packed.slice(0, -3), asked);
    expect(answer.headers.get('content-encoding'), asked).toBe(given);
    expect(answer.headers.get('cache-control')).toContain('immutable');
    expect(await answer.text()).toBe(text);
  }
  for (const name of ['', 'absent.js', packed, '..%2findex.html', '%00', 'a/b.js'])
    expect((await get(name)).status, name).toBe(404);
});

test("Monaco's scripts are ASCII, and leave out what the page can't reach", () => {
  const code = readdirSync(folder)
    .filter((name) => /^monaco-.*\.js\.br$/.test(name))
    .map((name) => brotliDecompressSync(readFileSync(`${folder}/${name}`)))
    .join('');
  expect(Buffer.byteLength(code)).toBe(code.length);
  expect(code.includes('editor.contrib.findController')).toBe(true);
  expect(code.length).toBeLessThan(5_700_000);
});

test('an enum that the build rewrites has the same members', () => {
  const enumOf = (...members) =>
    `var Kind;\n(function (Kind) {\n${members.map((one) => `    ${one};\n`).join('')}})(Kind || (Kind = {}));`;
  const valueIn = (code) => Object.entries(new Function(`${code}; return Kind;`)()).sort();
  const plain = enumOf(
    'Kind[Kind["A"] = -1] = "A"',
    'Kind[Kind["B"] = 2] = "B"',
    'Kind[Kind["C"] = 2] = "C"',
    'Kind["D"] = "d"',
  );
  expect(enumsAsLiterals(plain)).not.toContain('function');
  expect(valueIn(enumsAsLiterals(plain))).toEqual(valueIn(plain));
  const computed = enumOf('Kind[Kind["A"] = 1 << 2] = "A"');
  expect(enumsAsLiterals(computed)).toBe(computed);
});
