import { linksIn } from './console/workspace-links.ts';
import { showDisassembly } from './machine/disassembly.tsx';
import { sessionMenu, stop, threadMenu } from './session-actions.ts';
import { openSource } from './sources.ts';
import type { Surroundings } from './surroundings.ts';
import { valueMenu } from './values/menu.ts';

export const ideSurroundings: Surroundings = {
  openSource,
  linksIn,
  valueMenu,
  sessionMenu,
  threadMenu,
  stopSession: stop,
  showDisassembly,
};
