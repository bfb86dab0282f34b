// The editor's side of a search: the texts of the files that have tabs.
import type { editor, IRange } from 'monaco-editor';
import type { Match } from '#shared/search/match.ts';
import { loadEditor } from '../editor/load.ts';
import { type Tab, tabs } from '../editor/tabs.ts';

export type Model = editor.ITextModel;

export function fileTabs(): Tab[] {
  return tabs.value.filter((tab) => !tab.detached && !tab.problem);
}

export async function modelOf(tab: Tab): Promise<Model> {
  const { documents, editorReady } = await loadEditor();
  await editorReady;
  return (await documents.get(tab)).model;
}

export function unsavedTexts(only?: string[]): Promise<{ path: string; text: string }[]> {
  const unsaved = fileTabs().filter(({ dirty, path }) => dirty && (only?.includes(path) ?? true));
  return Promise.all(unsaved.map(async (tab) => ({ path: tab.path, text: (await modelOf(tab)).getValue() })));
}

export function rangeOf({ line, column, length }: Match): IRange {
  return { startLineNumber: line, startColumn: column, endLineNumber: line, endColumn: column + length };
}
