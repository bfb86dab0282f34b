// A rename or a move that the user asks for, which others may have to follow up.
import { attempt } from '../shell/commands.ts';
import { moveEntry, type Placing } from './operations.ts';

/** Called before a move, and never rejects. What it gives is called with the true new path, if the move succeeds. */
type Preparation = (from: string, to: string, mended: boolean) => Promise<(moved: string) => Promise<void>>;

const preparations: Preparation[] = [];

export function beforeMove(prepare: Preparation): void {
  preparations.push(prepare);
}

/** `mended` tells that whatever refers to the file is being seen to already. */
export async function moveForUser(from: string, to: string, placing: Placing = {}, mended = false): Promise<string> {
  const followUps = await Promise.all(preparations.map((prepare) => prepare(from, to, mended)));
  const moved = await moveEntry(from, to, placing);
  for (const followUp of followUps) await attempt(() => followUp(moved));
  return moved;
}
