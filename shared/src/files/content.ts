import { z } from 'zod';
import { type Encoding, encodingIds } from '../text/encodings.ts';
import type { LineEnd } from '../text/lines.ts';

/** What `.editorconfig` says of a file. */
export interface TextStyle {
  insertSpaces?: boolean | undefined;
  indentSize?: number | undefined;
  tabSize?: number | undefined;
  lineEnd?: LineEnd | undefined;
  encoding?: Encoding | undefined;
  trimTrailingWhitespace?: boolean | undefined;
  insertFinalNewline?: boolean | undefined;
}

export interface SavedFile {
  /** Absolute, with links resolved: one path for one file. */
  path: string;
  /** A digest of the bytes on disk. Send it back when saving. */
  revision: string;
  encoding: Encoding;
  /** For a file with none, what its first will be. */
  lineEnds: LineEnd | 'mixed';
}

export interface FileContent extends SavedFile {
  /** With its own line ends, and without a byte-order mark. */
  text: string;
  style: TextStyle;
  /** Why it can't be edited, if it can't. */
  readOnly?: string | undefined;
}

const encoding = z.enum(encodingIds);

export const encodingRequest = z.object({ encoding });

export const saveRequest = z.object({
  text: z.string(),
  /** The revision that was edited. Without it, whatever is on disk is replaced. */
  revision: z.string().optional(),
  /** Says that the line ends in `text` mean nothing: each line is to `keep` its own, or all get one kind. */
  lineEnds: z.enum(['keep', 'lf', 'crlf', 'cr']).optional(),
  /** The encoding that the file was read in, and the one to write. Without them, the one that it would open in. */
  readAs: encoding.optional(),
  encoding: encoding.optional(),
  /** Whether the file must exist already, or must not. */
  create: z.enum(['never', 'only']).optional(),
  /** The file that the text was made from, if it is another. */
  from: z
    .string()
    .regex(/^[^\0]+$/)
    .optional(),
});

export type SaveRequest = z.infer<typeof saveRequest>;
