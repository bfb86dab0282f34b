import { cpSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { Workspace } from '../../src/files/workspace.ts';
import { encodingOf } from '../../src/text/detect.ts';
import { decodeVersion } from '../../src/text/disk.ts';
import { openTexts, raw } from './support.ts';

const samples = {
  'windows-1252': [
    'café',
    '# Größe\nx = 1\n',
    "print('élève à côté')\n",
    '// “quoted” – and €5\n',
    '// we’ll see\n',
    '// the 90’s\n',
    'name = "São João"\n',
    '# ¿Qué año?\n',
    '// © 2020 Müller\n',
    'Ä',
    'x = "naïve"; // 20°C\n',
    '# Blåbærsyltetøy\n',
    '# informação, ações\n',
    '# déjà vu\n',
    'price = "£100"\n',
  ],
  shift_jis: [
    '// こんにちは\nlet a;\n',
    '# 日本語\n',
    'print("表示")\n',
    '// テスト\n',
    '# 値\n',
    'x = 1 # 合計を計算する\n',
    '// ﾃｽﾄ ﾃﾞｰﾀ\n',
    '// IDを取得\n',
    '名前,年齢\n山田,30\n',
  ],
  'euc-jp': ['# 日本語です\n'],
  'euc-kr': ['# 안녕하세요\n'],
  gbk: ['# 你好世界\n', '// 计算总数，然后返回\n'],
  big5: ['# 你好世界，這是測試\n'],
  'windows-1251': ['# Привет мир\nx = 1\n'],
  'koi8-r': ['# Привет, это проверка\n'],
  'windows-1250': ['# Příliš žluťoučký kůň úpěl ďábelské ódy\n', '# Zażółć gęślą jaźń\n'],
};

test.each(Object.entries(samples))('short files in %s are recognised', async (encoding, texts) => {
  const found = await Promise.all(texts.map(async (text) => [text, await encodingOf(iconv.encode(text, encoding))]));
  expect(found).toEqual(texts.map((text) => [text, encoding]));
});

test('damaged UTF-8 is still UTF-8, and data is not UTF-16', async () => {
  expect(await encodingOf(Buffer.concat([Buffer.from('café\n'), raw('\xff\n')]))).toBe('utf-8');
  expect(await encodingOf(Buffer.concat([Buffer.from('日本語\n'), raw('\xe3\x81\n')]))).toBe('utf-8');
  for (const data of ['\0\0\0\0', '\x01\0\x02\0', '\x89PNG\r\n\x1a\n\0\0\0\rIHDR'])
    expect(await encodingOf(raw(data))).toBeUndefined();
});

test.each([
  ['an invalid byte', '\xc3\xa9\xc3\xa9\xc3\xa9 \xff\nold \xe3\x81 old\n\xc3\xa9\xc3\xa9\xc3\xa9', 'utf-8'],
  [
    'two codes for one character',
    '\x82\xa0\x82\xa2\x87\x90\x81\xe0\n\xed\x40 old \xfa\x5c old \x87\x90\n',
    'shift_jis',
  ],
  ['undefined bytes', 'caf\xe9 th\xe9 \xe9t\xe9 na\xefve gar\xe7on\n\x81 old\n', 'windows-1252'],
  ['mixed line ends', 'a\r\nb\nold\rc\r\n\rd', 'utf-8'],
  ['a line separator', 'a\xe2\x80\xa8old\xe2\x80\xa9\r\n', 'utf-8'],
  ['two byte-order marks', '\xef\xbb\xbf\xef\xbb\xbfold\r\n', 'utf-8-bom'],
])('an edit leaves %s alone', async (_, content, encoding) => {
  const { read, edit, bytes } = await openTexts({ a: raw(content) });
  expect((await read('a')).encoding).toBe(encoding);
  await edit('a', (text) => text.replaceAll('old', 'brand new'));
  expect(bytes('a').toString('latin1')).toBe(content.replaceAll('old', 'brand new'));
});

test('line ends are kept line by line, converted when asked, and taken as sent from a program', async () => {
  const { read, save, edit, bytes } = await openTexts({ a: 'one\r\ntwo\nthree\r\n' });
  expect((await read('a')).lineEnds).toBe('mixed');
  await edit('a', (text) => `zero\n${text.replace('two', 't\nwo')}`);
  expect(`${bytes('a')}`).toBe('zero\r\none\r\nt\r\nwo\nthree\r\n');
  expect(await edit('a', (text) => text, { lineEnds: 'lf' })).toMatchObject({ lineEnds: 'lf' });
  expect(`${bytes('a')}`).toBe('zero\none\nt\nwo\nthree\n');
  await save('a', { text: 'a\rb\r\nc\n' });
  expect(`${bytes('a')}`).toBe('a\rb\r\nc\n');
});

test('a character that the encoding lacks is named, and nothing is written', async () => {
  const { edit, read, bytes, path } = await openTexts({ a: raw('caf\xe9\r\nok?\r\n') });
  const add = (text) => text.replace('ok', 'ok 😀');
  expect(await edit('a', add)).toEqual({
    code: 'unencodable',
    message: "Windows-1252 can't hold “😀” (U+1F600), on line 2 of a.",
    detail: `${path('a')}:2:4`,
  });
  expect(bytes('a')).toEqual(raw('caf\xe9\r\nok?\r\n'));
  await edit('a', add, { encoding: 'utf-8' });
  expect(await read('a')).toMatchObject({ text: 'café\r\nok 😀?\r\n', encoding: 'utf-8' });
});

test('a choice of encoding outlasts a restart and a rename, but not a conversion by another program', async () => {
  const first = await openTexts({ a: raw('caf\xe9') });
  expect(await first.reopen('a', 'windows-1251')).toMatchObject({ text: 'cafй', encoding: 'windows-1251' });
  expect((await first.reopen('a', 'klingon')).code).toBe('bad-request');
  await first.close();

  const { read, write, path, connect } = await openTexts({}, { folders: first.folders });
  const news = await connect('events');
  expect((await read('a')).text).toBe('cafй');
  renameSync(path('a'), path('b'));
  await news.event('moved');
  expect((await read('b')).text).toBe('cafй');
  write('b', 'café');
  expect(await read('b')).toMatchObject({ text: 'café', encoding: 'utf-8' });
});

test('a file opens as it was saved, even when its bytes no longer say', async () => {
  const { edit, read } = await openTexts({ a: raw('caf\xe9') });
  await edit('a', () => 'cafe');
  expect((await read('a')).encoding).toBe('windows-1252');
  await edit('a', () => 'Ã©');
  expect((await read('a')).text).toBe('Ã©');
});

test('choices stored in format 1 are read, and hold for other versions of the file', async () => {
  const { root, base, write } = await openTexts();
  const ownDir = join(base, 'own');
  cpSync(new URL('../samples/encodings-1.json', import.meta.url), join(ownDir, 'encodings.json'));
  const place = { workspace: await Workspace.open(root), ownDir };
  expect(await decodeVersion(place, '/project/old.txt', raw('caf\xe9'))).toBe('cafй');
  const present = write('a', iconv.encode('Привет мир й', 'windows-1251'));
  expect(await decodeVersion(place, present, raw('\xe9'))).toBe('й');
});

test('a coding line and .editorconfig are hints, which valid UTF-8 overrules', async () => {
  const { read } = await openTexts({
    'a.py': raw('#!/usr/bin/python\n# -*- coding: cp1251 -*-\nx = "\xe9"\n'),
    '.editorconfig': 'root = true\n[*.txt]\ncharset = latin1\n',
    'plain.txt': 'plain',
    'quotes.txt': raw('\x93\xfa\x96\x7b'),
    'modern.txt': 'é',
  });
  const found = await Promise.all(['a.py', 'plain.txt', 'quotes.txt', 'modern.txt'].map(read));
  expect(found.map(({ encoding }) => encoding)).toEqual(['windows-1251', 'iso-8859-1', 'windows-1252', 'utf-8']);
});

test('.editorconfig shapes new files, and leaves old ones as they are', async () => {
  const { read, edit, save, bytes, write } = await openTexts({
    '.editorconfig': 'root = true\n[*]\nend_of_line = crlf\ncharset = utf-8-bom\nindent_style = tab\ntab_width = 8\n',
    'sub/.editorconfig': '\ufeff[*.{js,ts}]\nindent_style = space\nindent_size = 3\ninsert_final_newline = true\n',
    'sub/empty.js': '',
    'old.txt': 'a\n',
  });
  expect((await read('sub/empty.js')).style).toEqual({
    insertSpaces: true,
    indentSize: 3,
    tabSize: 8,
    lineEnd: 'crlf',
    encoding: 'utf-8-bom',
    insertFinalNewline: true,
  });
  await edit('sub/empty.js', () => 'a\nb');
  await save('new/made.txt', { text: 'a\nb', lineEnds: 'keep' });
  await edit('old.txt', (text) => `${text}b\n`);
  expect(['sub/empty.js', 'new/made.txt', 'old.txt'].map((name) => `${bytes(name)}`)).toEqual([
    '\ufeffa\r\nb',
    '\ufeffa\r\nb',
    'a\nb\n',
  ]);
  write('.editorconfig', 'root = true\n[*]\nindent_size = lots\nend_of_line = 7\n[[[\n');
  expect(await read('old.txt')).toMatchObject({ text: 'a\nb\n', style: {} });
});
