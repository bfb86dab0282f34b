// The bodies of the routes under `api/search`, which answer with one JSON value a line. See `docs/api.md`.
import { z } from 'zod';
import type { Problem } from '../errors.ts';
import type { Match } from './match.ts';

/** A query is passed as an argument, and systems bound those. */
const QUERY_CHARACTERS = 10_000;

const oneLine = z
  .string()
  .max(QUERY_CHARACTERS)
  .regex(/^[^\0\r\n]*$/, 'must be one line, with no NUL character');
const path = z.string().regex(/^[^\0]+$/, 'must be a path');

export const searchRequest = z.object({
  query: oneLine.min(1),
  matchCase: z.boolean().default(false),
  wholeWord: z.boolean().default(false),
  regex: z.boolean().default(false),
  /** Globs, with commas between. */
  include: oneLine.default(''),
  exclude: oneLine.default(''),
  useIgnore: z.boolean().default(true),
  /** Searched in place of what these files hold on disk. */
  unsaved: z.array(z.object({ path, text: z.string() })).default([]),
  /** Searches just these files, ignored or not. */
  only: z.array(path).optional(),
});
export type SearchRequest = z.infer<typeof searchRequest>;

export interface FileMatches {
  path: string;
  matches: Match[];
}

export interface SearchEnd {
  done: true;
  /** It stopped at `limits.searchMatches`. */
  limited: boolean;
  /** What ripgrep said of files that it could not read. */
  warning?: string | undefined;
}

/** A later line about a file replaces an earlier one. */
export type SearchLine = FileMatches | SearchEnd | { problem: Problem };

export const filesQuery = z.object({
  /** The version that the caller has, so that only the difference is sent. */
  have: z.string().optional(),
});

/** Paths are from the root with this index, with `/` between their parts. */
export interface FilesChange {
  root: number;
  added?: string[];
  removed?: string[];
}

export interface FilesHead {
  version: string;
  /** What follows is the whole list, not a difference. */
  whole: boolean;
  /** The list stops at `limits.indexedFiles`. */
  limited: boolean;
}

export type FilesLine = FilesHead | FilesChange;
