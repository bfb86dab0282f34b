import { effect, untracked } from '@preact/signals';
import { activePath } from '../editor/tabs.ts';
import { followHead, gitCommands } from '../git/commands.ts';
import { followGit } from '../git/store.ts';
import { registerCommands } from '../shell/commands.ts';
import { onEvent } from '../shell/events.ts';
import { fileCommands } from './commands.ts';
import { refreshListings } from './listings.ts';
import { renaming } from './naming.ts';
import { cursor, drafting, followMove, outline, reveal } from './nodes.ts';
import { followFocus } from './targets.ts';

function revealActive(path: string): void {
  // A file that was opened through a link is in view already, and a name being typed must stay so.
  const chosen = cursor.chosen(outline.value.nodes)[0];
  if ((chosen?.real === path && chosen.key === cursor.key.value) || drafting.value || renaming.value) return;
  reveal(path);
}

export function startFiles(): void {
  registerCommands('Files', fileCommands);
  registerCommands('Git', gitCommands);
  followFocus();
  followGit();
  followHead();
  onEvent('changed', refreshListings);
  onEvent('moved', followMove);
  // Some file systems, such as those of a network, tell of no changes.
  addEventListener('focus', fileCommands.refresh.run);
  effect(() => {
    const path = activePath.value;
    if (path) untracked(() => revealActive(path));
  });
}
