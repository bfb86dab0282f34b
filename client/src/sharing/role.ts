import type { Role } from '#shared/sharing.ts';

/** The gateway writes it into the page. It only decides what is offered: the gateway does the refusing. */
export const role = (globalThis.document?.body.dataset.role ?? 'owner') as Role;
export const viewing = role === 'view';

export const roleNames: Record<Role, string> = { owner: 'Owner', control: 'In control', view: 'Viewing' };

const FOR_VIEWERS =
  /^(editor|sharing|pictures)\.|^go\.(showCommands|goToLine)$|^view\.(toggle(Bottom|Debug)|show(Variables|Watch|CallStack|Breakpoints|DebugConsole))$|^history\.(?!.*(record|save))/i;

/** Whether this page has the command with this id. */
export function hasCommand(id: string): boolean {
  return !viewing || FOR_VIEWERS.test(id);
}
