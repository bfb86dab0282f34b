import type { Approval } from '#shared/launch/overview.ts';
import { api } from '../shell/api.ts';
import { ask } from '../shell/dialog.tsx';
import { dismiss, notify } from '../shell/notices.ts';

const ALLOW = 'Allow';
const kinds = { adapters: 'Debug adapter', servers: 'Language server', tools: 'Tool' };

let offered = '';

/** Shows exactly what would run, and allows it if the user does. Tells whether they made a choice. */
export async function review(approvals: Approval[], otherChoices: string[] = []): Promise<boolean> {
  const files = [...new Set(approvals.map(({ file }) => file))];
  const reply = await ask({
    title: 'Allow this workspace to run these programs?',
    text: `${files.join(' and ')} ${files.length > 1 ? 'define' : 'defines'} them. They run with your rights, so allow them only if you trust the workspace. You are asked again if they change.`,
    listings: approvals.map(({ kind, id, file, runs, more }) => ({
      caption: `${kinds[kind]} ${JSON.stringify(id)}${files.length > 1 ? ` in ${file}` : ''}`,
      text: more ? `${runs}\n${more}` : runs,
    })),
    choices: [ALLOW, ...otherChoices],
  });
  if (reply?.choice === ALLOW) await api('launch/approvals', {}, { digests: approvals.map(({ digest }) => digest) });
  return reply !== undefined;
}

/** A notice, since a dialog that opened by itself could be answered by a key meant for the editor. */
export function offerApprovals(approvals: Approval[], afterwards: () => Promise<void>): void {
  const digests = approvals.map(({ digest }) => digest).join();
  if (digests === offered) return;
  offered = digests;
  dismiss('approval');
  if (approvals.length === 0) return;
  notify({
    topic: 'approval',
    informs: true,
    message: `This workspace defines programs that stay off until you allow them: ${approvals.map(({ id }) => id).join(', ')}.`,
    actions: [{ title: 'Review…', run: () => review(approvals).finally(afterwards) }],
  });
}
