import { Failure } from '#shared/errors.ts';

const PIECE = /\s+|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s'"\\]+|\\$)|./gs;

/** Splits arguments as a shell does, by spaces, quotes and backslashes, and expands nothing. */
export function splitWords(line: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (const [piece, single, double, escaped, plain] of `${line} `.matchAll(PIECE)) {
    const text = single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped ?? plain;
    if (text !== undefined) word = (word ?? '') + text;
    else if (piece.trim()) throw new Failure('bad-request', `The arguments ${line} have a quote that is not closed.`);
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, `${word.slice(0, -1)}\\`];
}
