// The example's files. The page holds them, and each run gets a copy.
import { batch } from '@preact/signals';
import type { EmbedFile } from '#shared/embed/control.ts';
import type { FileContent } from '#shared/files/content.ts';
import { editorText } from '#shared/text/lines.ts';
import { takeRuns } from '../../editor/early-keys.ts';
import { emptyLayout } from '../../editor/groups.ts';
import { layout, tabs } from '../../editor/tabs.ts';
import { call, runBase } from '../../shell/api.ts';
import { assumeWorkspace, languageOf } from '../../shell/workspace.ts';
import { heldFiles, rememberFile } from '../../text/content.ts';
import { textAt } from '../../text/store.ts';
import { languages } from './languages.ts';

/** The project's folder in every run. */
const ROOT = '/home/workspace/project';

let revision = 0;

assumeWorkspace({
  id: 'embed',
  version: '',
  roots: [{ name: 'project', path: ROOT }],
  languages,
  servers: {},
  rootMarkers: [],
  routing: '',
});

export function pathOf(name: string): string {
  return `${ROOT}/${name}`;
}

/** The file that Start runs. */
export function programPath(): string {
  return heldFiles.keys().next().value ?? '';
}

async function upload({ path, text }: FileContent, base: URL): Promise<void> {
  const init = { method: 'PUT', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ text }) };
  await call('file', { path }, init, base);
}

/** Gives a new run the files as they were last saved. */
export async function uploadAll(base: URL): Promise<void> {
  const before = revision;
  await Promise.all([...heldFiles.values()].map((file) => upload(file.read(), base)));
  if (revision !== before) await uploadAll(base);
}

function hold({ name, text }: EmbedFile): FileContent {
  const path = pathOf(name);
  const contentOf = (text: string): FileContent => ({
    path,
    text: editorText(text),
    revision: `${++revision}`,
    encoding: 'utf-8',
    lineEnds: 'lf',
    style: {},
  });
  let content = contentOf(text);
  heldFiles.set(path, {
    read: () => content,
    async write(text) {
      const [next, base] = [contentOf(text), runBase.peek()];
      if (base) await upload(next, base);
      content = next;
      return next;
    },
  });
  rememberFile(content);
  textAt(path)?.load(content);
  return content;
}

/** Replaces all files, edits and tabs. */
export function showFiles(files: EmbedFile[]): void {
  batch(() => {
    for (const path of heldFiles.keys()) takeRuns(path);
    heldFiles.clear();
    tabs.value = files.map((file) => {
      const { path, text } = hold(file);
      return { path, name: file.name, text, language: languageOf(path)?.name };
    });
    const paths = [...heldFiles.keys()];
    layout.value = { ...emptyLayout, groups: [{ id: 0, weight: 1, paths, active: paths[0] }] };
  });
}
