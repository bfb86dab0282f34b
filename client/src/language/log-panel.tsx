import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { CommandButton, IconButton } from '../shell/button.tsx';
import { copyText } from '../shell/clipboard.ts';
import type { Command } from '../shell/commands.ts';
import { type Panel, showPanel } from '../shell/panel-tabs.tsx';
import { labelOf, type Slot, slots } from './status.ts';

const TITLE = 'Server Log';

const chosen = signal<Slot | undefined>(undefined);

export function showLog(slot: Slot): void {
  chosen.value = slot;
  showPanel(TITLE);
}

export const copyLog: Command = {
  title: 'Copy Log',
  icon: 'copy',
  enabled: () => chosen.value !== undefined,
  run: () => copyText(chosen.peek()?.log.text.peek() ?? ''),
};

function Controls(): JSX.Element {
  const slot = chosen.value;
  return (
    <>
      <select
        class="server-choice"
        aria-label="Language server"
        onChange={({ currentTarget }) => {
          chosen.value = slots.value[currentTarget.selectedIndex];
        }}
      >
        {slots.value.map((one) => (
          <option key={`${one.id} ${one.folder}`} selected={one === slot}>
            {labelOf(one)}
          </option>
        ))}
      </select>
      <CommandButton command={copyLog} />
      <IconButton
        icon="close"
        title="Close Log"
        onClick={() => {
          chosen.value = undefined;
        }}
      />
    </>
  );
}

function Log(): JSX.Element {
  const view = useRef<HTMLPreElement>(null);
  const following = useRef(true);
  const text = chosen.value?.log.text.value;
  useLayoutEffect(() => {
    if (following.current) view.current?.scrollTo(0, view.current.scrollHeight);
  }, [text]);
  return (
    <pre
      ref={view}
      class="server-log"
      role="log"
      aria-label="What the server has logged"
      aria-live="off"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls by keyboard
      tabIndex={0}
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
        following.current = scrollHeight - scrollTop - clientHeight < 20;
      }}
    >
      {text || 'Nothing has been logged yet.'}
    </pre>
  );
}

export const serverLogPanel: Panel = {
  title: TITLE,
  offered: () => chosen.value !== undefined && slots.value.includes(chosen.value),
  Body: Log,
  Actions: Controls,
};
