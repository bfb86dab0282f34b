import { SIGNED_IN } from '../hub/api.ts';
import { viewing } from '../sharing/role.ts';
import { registerCommands } from '../shell/commands.ts';
import type { Hosting } from './hosting.ts';
import { pickPort } from './preview.ts';
import { checkStanding, shutOut } from './standing.ts';

export function startHosted(hosting: Hosting): void {
  const lookAgain = (): unknown => shutOut.peek() && checkStanding(hosting);
  addEventListener('focus', lookAgain);
  new BroadcastChannel(SIGNED_IN).onmessage = lookAgain;
  registerCommands('Hub', {
    workspaces: { title: 'Show All Workspaces', run: () => location.assign(hosting.hub) },
    preview: { title: 'Preview a Port…', enabled: () => !viewing, run: pickPort },
  });
}
