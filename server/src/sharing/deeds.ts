import type { Action } from '#shared/sharing.ts';
import type { PeerRequest } from '../debug/peer.ts';

const moves = new Map([
  ['continue', 'continued'],
  ['next', 'stepped over'],
  ['stepIn', 'stepped in'],
  ['stepOut', 'stepped out'],
  ['stepBack', 'stepped in reverse'],
  ['reverseContinue', 'continued in reverse'],
  ['goto', 'jumped to a line'],
  ['restartFrame', 'restarted a frame'],
  ['stillpoint/runTo', 'ran to a line'],
  ['stillpoint/record', 'began recording'],
]);

const others = new Map([
  ['pause', 'paused'],
  ['setVariable', 'set a value'],
  ['setExpression', 'set a value'],
  ['writeMemory', 'wrote to memory'],
  ['stillpoint/start', 'started the program'],
  ['stillpoint/restart', 'restarted the program'],
  ['stillpoint/stop', 'stopped the program'],
]);

/** The console has the whole of it. */
const EXPRESSION_CHARACTERS = 60;

/** How the others are told of a request, if they are. */
export function deedOf({ command, arguments: args }: PeerRequest): Omit<Action, 'by'> | undefined {
  if (command === 'evaluate' && args?.context === 'repl')
    return { did: `evaluated ${String(args.expression).slice(0, EXPRESSION_CHARACTERS)}`, moves: false };
  const did = moves.get(command) ?? others.get(command);
  return did === undefined ? undefined : { did, moves: moves.has(command) };
}
