import { z } from 'zod';

const place = z.int().min(1);

/** The open tabs, as `api/layout` takes them and `layout.json` holds them. */
export const storedLayoutSchema = z.object({
  version: z.literal(1),
  axis: z.enum(['x', 'y']),
  /** The index of the group that has the focus. */
  current: z.int().min(0),
  groups: z
    .array(
      z.object({
        weight: z.number().positive(),
        active: z.string().optional(),
        tabs: z.array(z.object({ path: z.string(), line: place, column: place, top: place })),
      }),
    )
    .max(4),
});

export type StoredLayout = z.infer<typeof storedLayoutSchema>;
