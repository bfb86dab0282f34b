import './notice.css';
import { effect } from '@preact/signals';
import { attempt, registerCommands } from '../shell/commands.ts';
import { onEvent } from '../shell/events.ts';
import { lazyModule } from '../shell/lazy.tsx';
import { connected } from '../shell/link.ts';
import { dismiss, notices } from '../shell/notices.ts';
import { managing, readInstalls } from './installs.ts';

const loadManager = lazyModule(() => import('./manager.tsx'));

export function startTools(): void {
  const run = (): void => {
    managing.value = {};
  };
  registerCommands('Tools', { manage: { title: 'Manage Tools…', run } });
  onEvent('installs', readInstalls);
  onEvent('tools', ({ id, installed }) => {
    for (const { tool, topic } of notices.peek()) if (installed && tool === id) dismiss(topic);
  });
  effect(() => {
    if (connected.value) void readInstalls();
  });
  effect(() => {
    if (managing.value) void attempt(async () => (await loadManager()).mountManager());
  });
}
