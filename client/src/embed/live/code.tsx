// The light code view, and Monaco in its place once the reader goes to edit.
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { breakpointsIn, shownLine, toggleBreakpoint } from '../../debug/breakpoints/store.ts';
import { tabPathOf } from '../../debug/sources.ts';
import { shownStop } from '../../debug/stop.ts';
import { keepStroke, onStroke, type Stroke } from '../../editor/early-keys.ts';
import { loadEditor } from '../../editor/load.ts';
import type { CodeEditor } from '../../editor/monaco/editor.ts';
import { activeTab, type Position, type Tab, wanted } from '../../editor/tabs.ts';
import { Icon } from '../../shell/button.tsx';
import { attempt } from '../../shell/commands.ts';
import { notify } from '../../shell/notices.ts';
import { CodeView } from '../code-view.tsx';
import { ensureRun, trouble } from './run.ts';

/** Where the reader has asked to edit. */
export const editing = signal<(Position & { path: string | undefined }) | undefined>(undefined);

/** Completion needs a run. After a refusal, only Retry and Start ask again. */
function wantRun(): void {
  if (!trouble.peek()) void ensureRun();
}

export function edit({ line, column }: Position): void {
  const path = activeTab.peek()?.path;
  editing.value = { line, column, path };
  if (path) keepStroke(path, { line, column }, ['cancelSelection']);
  wantRun();
}

/** Keeps what the reader types into the light view while Monaco loads. */
function keepEarly(stroke: Stroke, focused: Element): boolean {
  const place = editing.peek();
  if (!focused.matches('body, .code-view') || !place?.path || place.path !== activeTab.peek()?.path) return false;
  keepStroke(place.path, place, stroke);
  return true;
}

function LightView({ tab: { path, name, text }, readonly }: { tab: Tab; readonly: boolean }): JSX.Element {
  const stop = shownStop.value;
  const { path: wantedPath, line } = wanted.value ?? {};
  return (
    <CodeView
      name={name}
      text={text}
      breakpoints={new Set(breakpointsIn(path).map(shownLine))}
      onToggle={(line) => attempt(() => toggleBreakpoint(path, line))}
      paused={stop && tabPathOf(stop.session.id, stop.frame?.source) === path ? stop.frame?.line : undefined}
      reveal={wantedPath === path && line ? (wanted.value as Position) : undefined}
      onEdit={readonly ? undefined : edit}
    />
  );
}

/** Puts the editor where the light view is now, which may have been scrolled while Monaco loaded. */
async function mount(host: HTMLElement): Promise<CodeEditor | undefined> {
  const { mountEditor, currentEditor } = await loadEditor();
  await mountEditor(host, 0);
  const editor = currentEditor();
  const { line = 1, column = 1, path } = editing.peek() ?? {};
  const { scrollTop = 0, scrollLeft = 0 } = host.parentElement?.querySelector('.code-view') ?? {};
  editor?.setScrollPosition({ scrollTop, scrollLeft });
  const cursor = editor?.getPosition();
  // Early keys have moved it.
  if (cursor && path === activeTab.peek()?.path && !cursor.equals({ lineNumber: line, column }))
    editor?.revealPositionInCenterIfOutsideViewport(cursor);
  editor?.render();
  // The diagram or a banner may take the room that the paused line was in.
  editor?.onDidLayoutChange(() => shownStop.peek() && editor.revealLine(editor.getPosition()?.lineNumber ?? 1));
  // Reset gives the run back.
  editor?.onKeyUp(({ browserEvent }) => browserEvent.key.length === 1 && wantRun());
  return editor;
}

export function Code({ readonly }: { readonly: boolean }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const [editor, setEditor] = useState<CodeEditor>();
  const asked = editing.value !== undefined;
  const tab = activeTab.value;
  useLayoutEffect(() => {
    if (!asked || !host.current) return;
    mount(host.current).then(setEditor, () => {
      editing.value = undefined;
      // A browser never fetches again a module that has failed.
      const actions = [{ title: 'Reload', run: () => location.reload() }];
      notify({ topic: 'editor', message: 'The editor could not be loaded.', actions });
    });
  }, [asked]);
  useLayoutEffect(() => (editor ? undefined : onStroke(keepEarly, { capture: true })), [editor]);
  useLayoutEffect(() => {
    // The reader may have moved on to another field meanwhile.
    if (document.activeElement === document.body) editor?.focus();
  }, [editor]);
  return (
    <div class="live-code" data-readonly={readonly}>
      {tab && !editor && <LightView key={tab.path} tab={tab} readonly={readonly} />}
      <div ref={host} class="editor-host" inert={!editor} />
      {tab?.problem && <p class="live-cover">{tab.problem.message}</p>}
      {asked && !editor && (
        <span class="pill" role="status">
          <Icon name="loading" spin /> Opening the editor…
        </span>
      )}
    </div>
  );
}
