import './tools.css';
import { type JSX, render } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '#shared/errors.ts';
import { stateLabels, type ToolInfo } from '#shared/tools.ts';
import { api } from '../shell/api.ts';
import { Icon, IconButton } from '../shell/button.tsx';
import { copyText } from '../shell/clipboard.ts';
import { onEvent } from '../shell/events.ts';
import { act, installs, managing } from './installs.ts';
import { InstallLog } from './log.tsx';

type Action = Parameters<typeof act>[0];

const titles: Record<Action, string> = { install: 'Install', update: 'Update', remove: 'Remove', cancel: 'Cancel' };

function actionsOf({ state, source, follows }: ToolInfo): Action[] {
  if (state === 'found' || state === 'missing') return source ? ['install'] : [];
  return state === 'outdated' || follows ? ['update', 'remove'] : ['remove'];
}

function ToolRow({ tool }: { tool: ToolInfo }): JSX.Element {
  const { id, name, role, state, version, source, path, problem } = tool;
  const [refusal, setRefusal] = useState('');
  const install = installs.value.find((one) => one.id === id);
  const running = install?.phase === 'running';
  const logged = managing.value?.log === id;
  const remedy = install?.problem?.remedy ?? (source ? undefined : problem?.remedy);
  const trouble = refusal || install?.problem?.message;
  const run = (action: Action): void => {
    setRefusal('');
    if (action === 'install' || action === 'update') managing.value = { log: id };
    act(action, id).catch((error) => setRefusal(messageOf(error)));
  };
  return (
    <li data-tool={id} data-state={running ? 'installing' : state}>
      <div class="tool-about">
        <strong>{name}</strong> <span>{role}</span>
        <div title={path}>{source ?? path ?? problem?.message}</div>
      </div>
      <div class="tool-state" aria-live="polite">
        {running && <Icon name="loading" spin />} {running ? `${install.step}…` : stateLabels[state]}
        <div>{version}</div>
      </div>
      <div class="tool-actions">
        {(running ? (['cancel'] as const) : actionsOf(tool)).map((action, index) => (
          // By place, so that the focus stays when Install becomes Cancel.
          <button
            key={index}
            type="button"
            class="text-button"
            aria-label={`${titles[action]} ${name}`}
            onClick={() => run(action)}
          >
            {titles[action]}
          </button>
        ))}
        {install && (
          <IconButton
            icon="output"
            title={`Log of ${name}`}
            pressed={logged}
            onClick={() => {
              managing.value = logged ? {} : { log: id };
            }}
          />
        )}
      </div>
      {trouble && <p role="alert">{trouble}</p>}
      {remedy && (
        <div class="tool-remedy">
          <code>{remedy}</code>
          <IconButton icon="copy" title="Copy Command" onClick={() => copyText(remedy)} />
        </div>
      )}
      {logged && install && <InstallLog install={install} />}
    </li>
  );
}

function Tools(): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [tools, setTools] = useState<ToolInfo[] | string>('Looking for tools…');
  useLayoutEffect(() => dialog.current?.showModal(), []);
  useEffect(() => {
    let latest = 0;
    const read = async (): Promise<void> => {
      const asked = ++latest;
      const listed = await api<ToolInfo[]>('tools').catch(messageOf);
      if (asked === latest) setTools(listed);
    };
    void read();
    return onEvent('tools', read);
  }, []);
  const closed = (): void => {
    managing.value = undefined;
  };
  return (
    <dialog ref={dialog} class="dialog tool-manager" aria-label="Tools" onClose={closed}>
      <header>
        <h2>Tools</h2>
        <IconButton icon="close" title="Close" onClick={() => dialog.current?.close()} />
      </header>
      {typeof tools === 'string' ? (
        <p role="status">{tools}</p>
      ) : (
        <ul>
          {tools.map((tool) => (
            <ToolRow key={tool.id} tool={tool} />
          ))}
        </ul>
      )}
    </dialog>
  );
}

function Manager(): JSX.Element | null {
  return managing.value ? <Tools /> : null;
}

let host: HTMLElement | undefined;

export function mountManager(): void {
  host ??= document.body.appendChild(document.createElement('div'));
  render(<Manager />, host);
}
