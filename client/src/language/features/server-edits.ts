// Workspace edits as a server sends them, with the versions that the library's conversion drops.
import { ResourceTextEdit } from '@codingame/monaco-vscode-api/vscode/vs/editor/browser/services/bulkEditService';
import * as monaco from 'monaco-editor';
import {
  ApplyWorkspaceEditRequest,
  type CodeAction,
  type TextDocumentEdit,
  type WorkspaceEdit,
} from 'vscode-languageclient/browser.js';
import { Failure, messageOf } from '#shared/errors.ts';
import { reportError } from '../../shell/notices.ts';
import { pathOfUri, relativePath } from '../../shell/workspace.ts';
import type { RunningServer } from '../running.ts';
import { documentAt } from './places.ts';
import { type ApplySteps, pathOfFile, type Step } from './workspace-edits.ts';

/** Why the edit no longer fits, if it was made for an earlier text. Some servers write 0 for no version. */
export function staleness(edit: WorkspaceEdit | null | undefined): string | undefined {
  for (const change of edit?.documentChanges ?? []) {
    if ('kind' in change) continue;
    const { uri, version } = change.textDocument;
    const path = pathOfUri(monaco.Uri.parse(uri));
    const now = documentAt(path)?.version;
    if (version && version > 0 && now !== undefined && now !== version)
      return `Nothing was changed: the edit is for an earlier text of ${relativePath(path)}. Try again.`;
  }
  return undefined;
}

/** `placed` tells where a file is by now. */
export function stepsIn(edit: WorkspaceEdit, placed = (path: string): string => path): Step[] {
  const pathAt = (uri: string): string => placed(pathOfFile(monaco.Uri.parse(uri)));
  const plain = Object.entries(edit.changes ?? {}).map(
    ([uri, edits]): TextDocumentEdit => ({ textDocument: { uri, version: null }, edits }),
  );
  const steps: Step[] = [];
  let edited = new Set<string>();
  for (const change of edit.documentChanges ?? plain) {
    if ('kind' in change) {
      const { kind, options = {} } = change;
      if (kind === 'rename') steps.push({ kind, from: pathAt(change.oldUri), path: pathAt(change.newUri), options });
      else steps.push({ kind, path: pathAt(change.uri), folder: change.uri.endsWith('/'), options });
      continue;
    }
    const path = pathAt(change.textDocument.uri);
    const edits = change.edits.map(({ range: { start, end }, newText: text }) => {
      const range = new monaco.Range(start.line + 1, start.character + 1, end.line + 1, end.character + 1);
      return new ResourceTextEdit(monaco.Uri.file(path), { range, text });
    });
    if (edits.length === 0) continue;
    const last = steps.at(-1);
    // A second change to a file is meant for the text that the first has left.
    if (last?.kind === 'edit' && !edited.has(path)) last.edits = last.edits.concat(edits);
    else {
      steps.push({ kind: 'edit', edits });
      edited = new Set();
    }
    edited.add(path);
  }
  return steps;
}

export function acceptEdits({ client }: RunningServer, applying: Promise<ApplySteps>): void {
  let earlier: Promise<unknown> = applying;
  client.onRequest(ApplyWorkspaceEditRequest.type, ({ edit, label }) => {
    const answer = earlier.then(async () => {
      try {
        const stale = staleness(edit);
        if (stale) throw new Failure('wrong-state', stale);
        await (await applying)(stepsIn(edit), { label });
        return { applied: true };
      } catch (error) {
        reportError(error);
        return { applied: false, failureReason: messageOf(error) };
      }
    });
    earlier = answer;
    return answer;
  });
}

/** Refuses the answers whose edits are for an earlier text. */
export function refuseStale(method: string, answer: unknown): void {
  if (method === 'textDocument/codeAction' || method === 'codeAction/resolve')
    for (const action of [answer ?? []].flat() as CodeAction[]) {
      const reason = staleness(action.edit);
      if (!reason) continue;
      Object.assign(action, { edit: undefined, command: undefined, disabled: { reason } });
      if (method === 'codeAction/resolve') reportError(new Failure('wrong-state', reason));
    }
  const stale = method === 'textDocument/rename' && staleness(answer as WorkspaceEdit | null);
  if (stale) throw new Failure('wrong-state', stale);
}
