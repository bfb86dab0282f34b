import './editor.css';
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { messageOf } from '#shared/errors.ts';
import { OtherFile } from '../files/other-file.tsx';
import { Icon } from '../shell/button.tsx';
import { keyLabel } from '../shell/keys.ts';
import { notify } from '../shell/notices.ts';
import { TextBanner } from '../text/banner.tsx';
import { loadEditor } from './load.ts';
import { TabBar } from './tab-bar.tsx';
import { activeTab, cursor } from './tabs.ts';

/** More than fit on a screen. */
const PREVIEW_LINES = 120;

const ready = signal(false);

/** The file as plain text, for the moment before Monaco has loaded. */
function Preview({ text }: { text: string }): JSX.Element {
  const { line } = cursor.value;
  const first = line > 25 ? line - 12 : 1;
  const lines = text.split(/\r\n|\r|\n/, first + PREVIEW_LINES).slice(first - 1);
  return (
    <div class="cover plain-text" aria-busy="true">
      <pre class="preview-numbers" aria-hidden="true">
        {lines.map((_, index) => first + index).join('\n')}
      </pre>
      <pre>{lines.map((text) => text.slice(0, 500)).join('\n')}</pre>
    </div>
  );
}

function Welcome(): JSX.Element {
  const keys = [
    ['Toggle a breakpoint', 'F9'],
    ['Start or continue', 'F5'],
    ['Step over', 'F10'],
    ['Step into', 'F11'],
    ['Save', 'Mod+S'],
  ] as const;
  return (
    <div class="cover welcome">
      <p>Open a program from the file tree to debug it.</p>
      <dl>
        {keys.map(([action, key]) => (
          <div key={key}>
            <dt>{action}</dt>
            <dd>
              <kbd>{keyLabel(key)}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

function Cover(): JSX.Element | null {
  const tab = activeTab.value;
  if (!tab) return <Welcome />;
  if (!tab.problem) return ready.value ? null : <Preview text={tab.text} />;
  return <OtherFile tab={tab} />;
}

export function EditorPane(): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    loadEditor()
      .then(async ({ startEditor }) => {
        if (host.current) await startEditor(host.current);
        ready.value = true;
      })
      .catch((error: unknown) => {
        const actions = [{ title: 'Reload', run: () => location.reload() }];
        notify({ topic: 'editor', message: 'The editor could not be loaded.', detail: messageOf(error), actions });
      });
  }, []);
  const readOnly = activeTab.value?.readOnly;
  return (
    <section class="editor-pane" aria-label="Editor">
      <TabBar />
      {readOnly && (
        <p class="banner">
          <Icon name="lock-small" /> Read-only. {readOnly}
        </p>
      )}
      {activeTab.value && <TextBanner tab={activeTab.value} />}
      <div class="editor-area">
        <div ref={host} class="editor-host" />
        <Cover />
      </div>
    </section>
  );
}
