// Links, roles and presence. See `docs/sharing.md`.
import { z } from 'zod';
import { limits } from './limits.ts';

export type Role = 'owner' | 'control' | 'view';

export const linkRequest = z.object({
  role: z.enum(['view', 'control']),
  seconds: z
    .int()
    .min(1)
    .max(limits.shareLinkDays * 24 * 3600),
});

export type LinkRequest = z.infer<typeof linkRequest>;

export interface LinkInfo {
  /** Names the link in lists. It opens nothing. */
  id: string;
  role: LinkRequest['role'];
  /** In milliseconds since 1970, by the gateway's clock. */
  expires: number;
  used: boolean;
  /** The names of those who are here by it. */
  people: string[];
}

/** The only time that a link's secret is told. */
export interface NewLink extends LinkInfo {
  secret: string;
}

/** Where someone is looking. */
const place = z.object({
  /** The index of a moment of the history. Absent in the present. */
  moment: z.int().optional(),
  frame: z.object({ sessionId: z.int(), stop: z.int(), threadId: z.int(), index: z.int().min(0) }).optional(),
  path: z.string().max(4096).optional(),
  line: z.int().min(1).optional(),
});

export type Place = z.infer<typeof place>;

export const presenceRequest = z.object({
  name: z.string().max(limits.nameCharacters).optional(),
  place: place.optional(),
});

export interface Person {
  id: number;
  name: string;
  /** Counts from 0. Each page picks the colours. */
  color: number;
  role: Role;
  place: Place;
}

/** Something that someone did to the program. */
export interface Action {
  by: Omit<Person, 'place'>;
  /** Such as "stepped over". */
  did: string;
  /** Whether the program leaves its stop. */
  moves: boolean;
}

export interface SharingEvents {
  'stillpoint/people': { you: number; people: Person[]; last?: Action | undefined };
  'stillpoint/acted': Action;
}
