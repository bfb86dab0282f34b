import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { EditedSource } from '#shared/debug/messages.ts';
import type { Tab } from '../editor/tabs.ts';
import { inHistory } from '../history/store.ts';
import { Icon } from '../shell/button.tsx';
import { isEnabled, runCommand } from '../shell/commands.ts';
import { languageOf } from '../shell/workspace.ts';
import { breakpointsIn } from './breakpoints/store.ts';
import { debugCommands } from './commands.ts';
import { activeSession } from './sessions.ts';

const NONE: EditedSource[] = [];
const activeId = computed(() => activeSession.value?.session.id);
const underWay = computed(() => ['running', 'paused'].includes(activeSession.value?.session.phase ?? ''));

export const editedBySession = signal<Record<number, EditedSource[]>>({});

/** Files that have changed on disk since the program that is shown started. */
export const editedSources = computed(() => editedBySession.value[activeId.value ?? 0] ?? NONE);

/** Says that what is being debugged isn't what the editor shows. */
export function OlderCodeBanner({ tab }: { tab: Tab }): JSX.Element | null {
  const { path, dirty } = tab;
  const edited = dirty || editedSources.value.some((source) => source.path === path);
  if (!edited || !(languageOf(path)?.debuggable || breakpointsIn(path).length > 0)) return null;
  if (!underWay.value || inHistory.value) return null;
  const { restart } = debugCommands;
  return (
    <p class="banner older-code" role="status">
      <Icon name="warning" />
      <span title="The running code is older than this file.">The running code is older than this file.</span>
      {isEnabled(restart) && (
        <button type="button" class="text-button" onClick={() => runCommand(restart)}>
          Run the New Code
        </button>
      )}
    </p>
  );
}
