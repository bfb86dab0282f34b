// Unsaved text, as it travels on the `drafts` socket and as it is stored. See `docs/protocol.md`.
import { z } from 'zod';
import { encodingIds } from './encodings.ts';

/** It names a file in the state directory. */
export const draftId = z.string().regex(/^[a-z0-9]{1,40}$/);
const count = z.number().int().nonnegative();
const lineEnd = z.enum(['lf', 'crlf', 'cr']);
const path = z.string().regex(/^[^\0]+$/);

export const draftSchema = z.object({
  version: z.literal(1),
  id: draftId,
  /** The page that wrote it. */
  page: draftId,
  /** Counts its changes, so that the later of two copies is known. */
  seq: count,
  /** When it was last written whole, in milliseconds since 1970. */
  at: count,
  path,
  /** With LF line ends. */
  text: z.string(),
  /** The revision that was edited, and the encoding that it was read in. */
  revision: z.string(),
  encoding: z.enum(encodingIds),
  /** What the line ends are to be converted to. */
  lineEnds: lineEnd.optional(),
  /** The file's own, in case it has to be written anew. */
  usualEnd: lineEnd.optional(),
  /** It has no edits, but is all that is left of a deleted file. */
  unedited: z.boolean().optional(),
  /** It was in the editor, and not waiting behind another draft of its file. */
  shown: z.boolean().optional(),
});

export type Draft = z.infer<typeof draftSchema>;

/** Each edit applies to the text that the one before it left. */
export const draftChange = z.object({
  seq: count,
  edits: z.array(z.object({ start: count, end: count, text: z.string() })),
});

export const draftMessage = z.discriminatedUnion('type', [
  /** Comes first. `ended` lists pages known to be closed, whose sockets may not have been seen to close. */
  z.object({ type: z.literal('join'), page: draftId, ended: z.array(draftId) }),
  z.object({ type: z.literal('put'), draft: draftSchema }),
  /** As `put`, but the text is the file's after these edits, and has this length. It spares sending a large one. */
  z.object({
    type: z.literal('begin'),
    draft: draftSchema.omit({ text: true }),
    edits: draftChange.shape.edits,
    length: count,
  }),
  draftChange.extend({ type: z.literal('edit'), id: draftId }),
  z.object({ type: z.literal('drop'), id: draftId }),
  /** Hands in a draft that another page left in the browser. */
  z.object({ type: z.literal('offer'), draft: draftSchema }),
  /** Asks for the drafts that no page holds, but for those of pages known to be `alive`. */
  z.object({ type: z.literal('claim'), alive: z.array(draftId) }),
]);

export type DraftMessage = z.infer<typeof draftMessage>;

export type DraftReply =
  | { type: 'kept'; id: string; seq: number }
  | { type: 'dropped'; id: string }
  | { type: 'claimed'; drafts: Draft[] }
  | { type: 'failed'; id?: string | undefined; message: string };

/** A text that lost to another, and is kept for a while. */
export const asideRequest = z.object({ path, text: z.string(), title: z.string().max(200) });
export const asideSchema = asideRequest.extend({ version: z.literal(1), id: draftId, at: count });

export type Aside = z.infer<typeof asideSchema>;
