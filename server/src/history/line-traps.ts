import { readFileSync } from 'node:fs';
import type { Breakpoint } from '#shared/debug/breakpoints.ts';
import { linesOf } from '#shared/text/lines.ts';

/** Blank lines and comments, from which a debugger would move a breakpoint to a line that has one. */
const NO_CODE = /^\s*(\/\/.*)?$/;

/** A breakpoint for each line of a file, or none if it can't be read. */
export function lineTraps(path: string, except?: RegExp): Breakpoint[] {
  let text: string;
  try {
    text = readFileSync(path, 'latin1');
  } catch {
    return [];
  }
  return linesOf(text).flatMap((words, index): Breakpoint[] => {
    const line = index + 1;
    if (NO_CODE.test(words) || except?.test(words)) return [];
    return [{ id: `record ${line} ${path}`, kind: 'source', enabled: true, path, line }];
  });
}
