// Every edit that may reach beyond one file: from a rename, a code action or a server's own request.
import { getService, IBulkEditService } from '@codingame/monaco-vscode-api';
import {
  ResourceEdit,
  ResourceFileEdit,
  ResourceTextEdit,
} from '@codingame/monaco-vscode-api/vscode/vs/editor/browser/services/bulkEditService';
import * as monaco from 'monaco-editor';
import { Failure, messageOf } from '#shared/errors.ts';
import type { Documents } from '../../editor/monaco/documents.ts';
import { fileTab, openFile, tabAt } from '../../editor/tabs.ts';
import { ask } from '../../shell/dialog.tsx';
import { reportError } from '../../shell/notices.ts';
import { pathOfUri, relativePath } from '../../shell/workspace.ts';
import { forgetFile } from '../../text/content.ts';
import { toConfirm } from './edit-terms.ts';
import { applyFileStep, type FileStep } from './file-steps.ts';
import { override } from './override.ts';

type Options = Parameters<IBulkEditService['apply']>[1];
export type Step = FileStep | { kind: 'edit'; edits: ResourceTextEdit[] };
/** Rejects with a `Failure` that says how far it got. */
export type ApplySteps = (steps: Step[], options?: Options) => Promise<void>;

export function pathOfFile(uri: monaco.Uri): string {
  if (uri.scheme !== 'file')
    throw new Failure('unsupported', `${uri.toString(true)} is no file, and can't be changed.`);
  return pathOfUri(uri);
}

/** Whether an edit may be made. A server can mark changes as needing the user's consent. */
export async function confirmed(annotations: Parameters<typeof toConfirm>[0]): Promise<boolean> {
  const warnings = toConfirm(annotations);
  if (warnings.length === 0) return true;
  const listings = [{ caption: 'The language server asks you to confirm', text: warnings.join('\n') }];
  return (await ask({ title: 'Apply this edit?', listings, choices: ['Apply'] })) !== undefined;
}

/** Text edits in a row make one step, which is carried out whole or not at all, and which one Undo takes back. */
function stepsOf(edits: ResourceEdit[]): Step[] {
  const steps: Step[] = [];
  for (const edit of edits) {
    const last = steps.at(-1);
    if (ResourceTextEdit.is(edit)) {
      if (last?.kind === 'edit') last.edits.push(ResourceTextEdit.lift(edit));
      else steps.push({ kind: 'edit', edits: [ResourceTextEdit.lift(edit)] });
    } else if (ResourceFileEdit.is(edit)) {
      const { oldResource, newResource, options = {} } = edit;
      const [from, path] = [oldResource, newResource].map((uri) => uri && pathOfFile(uri));
      if (from && path) steps.push({ kind: 'rename', from, path, options });
      else if (path) steps.push({ kind: 'create', path, options, folder: newResource?.path.endsWith('/') });
      else if (from) steps.push({ kind: 'delete', path: from, options });
    }
  }
  return steps;
}

function describe(step: Step): string {
  if (step.kind === 'rename') return `rename ${relativePath(step.from)} to ${relativePath(step.path)}`;
  if (step.kind !== 'edit') return `${step.kind} ${relativePath(step.path)}`;
  return `edit ${[...new Set(step.edits.map(({ resource }) => relativePath(pathOfUri(resource))))].join(', ')}`;
}

/** Gives each file a tab, where its edits can be seen and saved. A link's edits go to the file that it leads to. */
async function intoTabs(documents: Documents, edits: ResourceTextEdit[]): Promise<ResourceTextEdit[]> {
  const paths = [...new Set(edits.map(({ resource }) => pathOfFile(resource)))];
  const found = await Promise.all(
    paths.map(async (path) => {
      const open = tabAt(path);
      if (!open) forgetFile(path);
      const tab = open && !open.problem ? open : await fileTab(path);
      if (tab.readOnly) throw new Failure('read-only', `${relativePath(path)} is read-only. ${tab.readOnly}`);
      return [path, tab] as const;
    }),
  );
  for (const [, tab] of found) await openFile(tab.path, { background: true });
  await Promise.all(found.map(([, tab]) => documents.get(tab)));
  const uris = new Map(found.map(([path, tab]) => [path, monaco.Uri.file(tab.path)]));
  return edits.map(({ resource, textEdit, versionId }) => {
    const uri = uris.get(pathOfUri(resource)) ?? resource;
    // A model holds LF alone, and a save gives each line its end.
    return new ResourceTextEdit(uri, { ...textEdit, eol: undefined }, versionId);
  });
}

/** Monaco would find this out only at that file, when it has changed those before. */
function refuseOverlaps(edits: ResourceTextEdit[]): void {
  const ends = new Map<string, monaco.Position>();
  const inOrder = edits.toSorted((a, b) => monaco.Range.compareRangesUsingStarts(a.textEdit.range, b.textEdit.range));
  for (const { resource, textEdit } of inOrder) {
    const [path, range] = [pathOfUri(resource), monaco.Range.lift(textEdit.range)];
    const end = ends.get(path);
    if (end && range.getStartPosition().isBefore(end))
      throw new Failure('bad-request', `Two edits overlap at line ${range.startLineNumber} of ${relativePath(path)}.`);
    ends.set(path, range.getEndPosition());
  }
}

/** Monaco's service goes on editing text; what it would do to files is done by the gateway. */
export async function takeOverEdits(documents: Documents): Promise<ApplySteps> {
  const service = await getService(IBulkEditService);
  const editText = service.apply.bind(service);
  const applySteps: ApplySteps = async (steps, options) => {
    // Text that is typed while files load would move what the edits aim at.
    const versions = new Map(monaco.editor.getModels().map((model) => [`${model.uri}`, model.getVersionId()]));
    const hasText = steps.some(({ kind }) => kind === 'edit');
    for (const [index, step] of steps.entries()) {
      try {
        if (step.kind === 'edit') {
          const paths = step.edits.map(({ resource }) => resource);
          const watched = paths.filter((uri) => index === 0 && tabAt(pathOfUri(uri)) && versions.has(`${uri}`));
          const edits = await intoTabs(documents, step.edits);
          const moved = watched.find((uri) => monaco.editor.getModel(uri)?.getVersionId() !== versions.get(`${uri}`));
          if (moved) throw new Failure('wrong-state', `${relativePath(pathOfUri(moved))} has changed meanwhile.`);
          refuseOverlaps(edits);
          await editText(edits, { ...options, showPreview: false, respectAutoSaveConfig: false });
        } else await applyFileStep(documents, step, hasText);
      } catch (error) {
        const extent = index > 0 ? `The edit stopped after ${index} of ${steps.length} steps` : 'Nothing was changed';
        const list = steps.map((one, at) => `${at < index ? 'Done' : 'Not done'}: ${describe(one)}`);
        throw new Failure('request-failed', `${extent}: ${messageOf(error)}`, { detail: list.join('\n') });
      }
    }
  };
  override(service, 'apply', () => async (edit, options) => {
    try {
      const edits = Array.isArray(edit) ? edit : ResourceEdit.convert(edit);
      if (!(await confirmed(edits.map(({ metadata }) => metadata)))) return { isApplied: false, ariaSummary: '' };
      await applySteps(stepsOf(edits), options);
      return { isApplied: true, ariaSummary: 'The edit has been made.' };
    } catch (error) {
      reportError(error);
      return { isApplied: false, ariaSummary: '' };
    }
  });
  return applySteps;
}
