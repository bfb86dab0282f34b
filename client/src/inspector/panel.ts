import { api } from '../shell/api.ts';
import type { Command } from '../shell/commands.ts';
import { lazy, lazyModule } from '../shell/lazy.tsx';
import { type Panel, showPanel } from '../shell/panel-tabs.tsx';

export const protocolPanel: Panel = {
  title: 'Protocol',
  Body: lazy(async () => (await import('./view.tsx')).Body),
  Actions: lazy(async () => (await import('./view.tsx')).Actions),
};

const loadStore = lazyModule(() => import('./store.ts'));

export const protocolCommands = {
  send: {
    title: 'Send a Request…',
    async run() {
      showPanel(protocolPanel.title);
      (await loadStore()).composing.value = true;
    },
  },
  export: {
    title: 'Export as JSON Lines',
    async run() {
      showPanel(protocolPanel.title);
      (await loadStore()).exportOnceHeard();
    },
  },
  clear: { title: 'Clear Messages', icon: 'clear-all', run: () => api('inspector/clear', {}, {}, 'POST') },
} satisfies Record<string, Command>;
