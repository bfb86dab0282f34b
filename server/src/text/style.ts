import { readFile, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { TextStyle } from '#shared/files/content.ts';
import type { Encoding } from '#shared/text/encodings.ts';
import { decodeText } from './encoding.ts';

const LARGEST_BYTES = 2 ** 20;
const WIDEST_INDENT = 32;

const charsets = new Map<unknown, Encoding>([
  ['latin1', 'iso-8859-1'],
  ['utf-8', 'utf-8'],
  ['utf-8-bom', 'utf-8-bom'],
  ['utf-16le', 'utf-16le'],
  ['utf-16be', 'utf-16be'],
]);

async function configIn(folder: string): Promise<{ name: string; contents: Buffer }[]> {
  const name = join(folder, '.editorconfig');
  try {
    const found = await stat(name);
    if (!found.isFile() || found.size > LARGEST_BYTES) return [];
    return [{ name, contents: Buffer.from(decodeText(await readFile(name))) }];
  } catch {
    return [];
  }
}

function width(value: unknown): number | undefined {
  return typeof value === 'number' && Number.isInteger(value) && value > 0 && value <= WIDEST_INDENT
    ? value
    : undefined;
}

/** What the `.editorconfig` files above a path say of it. Values that mean nothing are ignored, as the format asks. */
export async function styleOf(path: string): Promise<TextStyle> {
  const folders: string[] = [];
  for (let folder = dirname(path); folder !== folders.at(-1); folder = dirname(folder)) folders.push(folder);
  const files = (await Promise.all(folders.map(configIn))).flat();
  if (files.length === 0) return {};
  const { parseFromFiles } = await import('editorconfig');
  // A file must open whatever is wrong with these.
  const said: Record<string, unknown> = await parseFromFiles(path, Promise.resolve(files)).catch(() => ({}));
  return {
    insertSpaces: said.indent_style === 'space' || (said.indent_style === 'tab' ? false : undefined),
    indentSize: width(said.indent_size),
    tabSize: width(said.tab_width),
    lineEnd: (['lf', 'crlf', 'cr'] as const).find((kind) => kind === said.end_of_line),
    encoding: charsets.get(said.charset),
    trimTrailingWhitespace: said.trim_trailing_whitespace === true || undefined,
    insertFinalNewline: said.insert_final_newline === true || undefined,
  };
}
