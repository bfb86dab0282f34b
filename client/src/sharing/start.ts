import { computed, effect, signal, untracked } from '@preact/signals';
import { askGateway } from '../debug/socket.ts';
import { history } from '../history/store.ts';
import { hosting } from '../hosted/hosting.ts';
import { pick } from '../search/pick.ts';
import { attempt, type Command, registerCommands } from '../shell/commands.ts';
import { lazyModule } from '../shell/lazy.tsx';
import { linkState } from '../shell/link.ts';
import { dismiss, notify } from '../shell/notices.ts';
import { textAt } from '../text/store.ts';
import { follow, following, ownPlace, startFollowing } from './following.ts';
import { askName, inCompany, ownId, ownName, people } from './people.ts';
import { role, roleNames, viewing } from './role.ts';

/** The cursor moves with every key, and a follower needs only some of its places. */
const PLACE_MS = 100;

const loadEmbedDialog = lazyModule(() => import('./embed-dialog.tsx'));
const loadTeammates = lazyModule(() => import('../hub/teammates.tsx'));

export const sharingOpen = signal(false);

async function chooseLeader(): Promise<void> {
  const others = people.peek().filter(({ id }) => id !== ownId.peek());
  const chosen = await pick({
    placeholder: 'Choose whom to follow',
    items: others.map(({ id, name, role }) => ({ id, label: name, detail: roleNames[role] })),
  });
  if (chosen) follow(chosen.id);
}

export function embed(): void {
  void attempt(async () => (await loadEmbedDialog()).showEmbedding());
}

export const sharingCommands = {
  share: {
    title: 'Share…',
    enabled: () => role === 'owner',
    run: async () => {
      if (hosting) await (await loadTeammates()).showTeammates(hosting.workspace, embed);
      else sharingOpen.value = true;
    },
  },
  embed: { title: 'Embed in a Page…', enabled: () => !viewing, run: embed },
  setName: { title: 'Set Your Name…', enabled: () => !hosting, run: askName },
  follow: { title: 'Follow Someone…', enabled: () => inCompany.value && people.value.length > 1, run: chooseLeader },
  followProgram: {
    title: 'Follow the Program',
    enabled: () => following.value !== 'program',
    run: () => follow('program'),
  },
  lookAround: {
    title: 'Look Around Alone',
    enabled: () => inCompany.value && following.value !== 'nobody',
    run: () => follow('nobody'),
  },
} satisfies Record<string, Command>;

function tellPresence(): void {
  // Alone, a step costs no message.
  const told = computed(() => JSON.stringify({ name: ownName.value, place: inCompany.value ? ownPlace.value : {} }));
  let timer: number | undefined;
  const send = (): void => {
    timer = undefined;
    // Connecting again sends it again.
    askGateway('stillpoint/presence', JSON.parse(told.peek())).catch(() => {});
  };
  linkState.subscribe((state) => state === 'connected' && send());
  told.subscribe(() => {
    if (timer === undefined) timer = setTimeout(send, PLACE_MS);
  });
}

function greet(byLink: boolean): void {
  if (byLink && role === 'owner') {
    const message =
      'This browser has the owner’s access, and keeps it. To see what a guest sees, open the link in a private window.';
    notify({ topic: 'sharing', informs: true, message });
  } else if (byLink && !ownName.peek()) {
    const message = `You have joined this session ${viewing ? 'to view it' : 'with control of it'}.`;
    notify({ topic: 'sharing', informs: true, message, actions: [{ title: 'Set Your Name', run: askName }] });
    effect(() => void (ownName.value && dismiss('sharing')));
  }
}

/** `byLink` tells that the page's address held a link's secret. */
export function startSharing(byLink: boolean): void {
  registerCommands('Sharing', sharingCommands);
  tellPresence();
  startFollowing();
  greet(byLink);
  if (!viewing) return;
  // A viewer hears of no files, but a restart may run a new text.
  computed(() => history.value.past.sources.at(-1)).subscribe(() =>
    untracked(() => {
      for (const { key } of history.value.past.sources) void textAt(key)?.refresh();
    }),
  );
}
