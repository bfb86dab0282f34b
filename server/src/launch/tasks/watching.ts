// How a background task's output tells that it is ready.
import { z } from 'zod';
import { messageOf } from '#shared/errors.ts';
import type { Task } from './task-file.ts';

export interface Watching {
  begins?: RegExp | undefined;
  ends: RegExp;
  /** An ending line that also matches this means that the work failed. */
  fails?: RegExp;
}

const tsc: Watching = {
  begins: /Starting (incremental )?compilation|File change detected|^build starting at/,
  ends: /Watching for file changes|^build finished in/,
  fails: /Found [1-9]\d* errors?/,
};
const webpack: Watching = {
  begins: /[Cc]ompil(ing|ation .*starting)/,
  ends: /[Cc]ompiled |[Cc]ompilation .*finished|Failed to compile/,
};
const named = new Map<string, Watching>([
  ['$tsc-watch', tsc],
  ['$tsgo-watch', tsc],
  ['$ts-webpack-watch', webpack],
  ['$ts-checker-webpack-watch', webpack],
  ['$esbuild-watch', { begins: /\[watch\] build started/, ends: /\[watch\] build finished/ }],
  ['$rustc-watch', { begins: /^\[Running\b/, ends: /^\[Finished running\b/ }],
]);

const pattern = z.union([z.string(), z.object({ regexp: z.string() }).transform(({ regexp }) => regexp)]);
const patterns = z.object({ beginsPattern: pattern.optional(), endsPattern: pattern }).optional();
const matcher = z.object({ base: z.string().optional(), background: patterns, watching: patterns });

function isTscWatch({ type, option }: Task): boolean {
  return type === 'typescript' && option === 'watch';
}

export function isBackground(task: Task): boolean {
  return (
    task.isBackground ?? (isTscWatch(task) || [task.problemMatcher].flat().some((one) => named.has(one as string)))
  );
}

export function watchingOf(task: Task): Watching | undefined {
  for (const item of [task.problemMatcher].flat()) {
    const {
      base = '',
      watching,
      background = watching,
    } = matcher.safeParse(typeof item === 'string' ? { base: item } : item).data ?? {};
    if (!background && named.has(base)) return named.get(base);
    if (!background) continue;
    try {
      const { beginsPattern, endsPattern } = background;
      return { begins: beginsPattern ? new RegExp(beginsPattern) : undefined, ends: new RegExp(endsPattern) };
    } catch (error) {
      throw task.fault('problemMatcher', `has a pattern that is not valid. ${messageOf(error)}.`);
    }
  }
  return isTscWatch(task) ? tsc : undefined;
}
