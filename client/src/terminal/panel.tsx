import './terminal.css';
import { useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { CommandButton, Icon } from '../shell/button.tsx';
import { runCommand } from '../shell/commands.ts';
import { lazy } from '../shell/lazy.tsx';
import type { Panel } from '../shell/panel-tabs.tsx';
import { moveAmongTabs } from '../shell/tab-keys.ts';
import { terminalCommands } from './commands.ts';
import { linked, tell } from './socket.ts';
import { chosenId, focusWanted, opening, openShell, shownTerminal, TITLE, terminals } from './store.ts';

export { connectTerminals, showTerminal } from './store.ts';
export { terminalCommands };

function Switcher(): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  const shownId = shownTerminal.value?.id;
  useEffect(() => {
    list.current?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [shownId]);
  return (
    <>
      {shownId !== undefined && (
        <div ref={list} class="terminal-tabs" role="tablist" aria-label="Terminals" onKeyDown={moveAmongTabs}>
          {terminals.value.map(({ id, title, ended }) => (
            <button
              key={id}
              type="button"
              role="tab"
              title={ended ? `${title} ${ended}` : title}
              aria-selected={id === shownId}
              tabIndex={id === shownId ? 0 : -1}
              onClick={({ isTrusted }) => {
                chosenId.value = id;
                // The arrow keys click too, and must keep the focus among the tabs.
                focusWanted.value = isTrusted;
              }}
              onAuxClick={({ button }) => button === 1 && tell({ type: 'close', id })}
            >
              <Icon name={ended ? 'debug-stop' : 'terminal'} />
              <span>{title}</span>
            </button>
          ))}
        </div>
      )}
      <CommandButton command={terminalCommands.create} />
      <CommandButton command={terminalCommands.close} />
    </>
  );
}

const Screen = lazy(async () => {
  const { mountView } = await import('./xterm/view.ts');
  return (): JSX.Element => {
    const host = useRef<HTMLDivElement>(null);
    useLayoutEffect(() => (host.current ? mountView(host.current) : undefined), []);
    return <div ref={host} class="terminal-host" data-takes-keys />;
  };
});

function Body(): JSX.Element {
  // Only as the tab opens: closing the last terminal must not start another.
  const fresh = useSignal(true);
  useLayoutEffect(() => {
    if (document.activeElement?.matches('.panel-tabs :not(:focus-visible)')) focusWanted.value = true;
    return () => {
      focusWanted.value = false;
    };
  }, []);
  useSignalEffect(() => {
    if (!linked.value || !fresh.peek()) return;
    fresh.value = false;
    if (terminals.peek().length === 0 && !opening.peek()) openShell();
  });
  const shown = shownTerminal.value;
  if (!shown && (fresh.value || opening.value)) return <p class="hint">Starting a shell…</p>;
  if (!shown) {
    return (
      <p class="hint">
        No terminal is open.{' '}
        <button type="button" class="link" onClick={() => runCommand(terminalCommands.create)}>
          Start a shell
        </button>
      </p>
    );
  }
  const note = linked.value
    ? shown.ended && `${shown.title} ${shown.ended}.`
    : 'Reconnecting… What you type is not sent.';
  return (
    <>
      <Screen />
      {note && (
        <p class="terminal-note" role="status">
          {note}
        </p>
      )}
    </>
  );
}

export const terminalPanel: Panel = { title: TITLE, Body, Actions: Switcher };
