// Workspace edits as a server sends them, with the versions that the library's conversion drops.
import { ResourceTextEdit } from '@codingame/monaco-vscode-api/vscode/vs/editor/browser/services/bulkEditService';
import * as monaco from 'monaco-editor';
import type {
  ApplyWorkspaceEditParams,
  CodeAction,
  TextDocumentEdit,
  WorkspaceEdit,
} from 'vscode-languageclient/browser.js';
import { Failure, messageOf } from '#shared/errors.ts';
import { Turns } from '#shared/turns.ts';
import { reportError } from '../../shell/notices.ts';
import { pathOfUri, relativePath } from '../../shell/workspace.ts';
import { rangeOf } from '../ranges.ts';
import type { RunningServer } from '../running.ts';
import { annotationsIn, versionsNeeded } from './edit-terms.ts';
import { documentAt } from './places.ts';
import { type ApplySteps, confirmed, pathOfFile, type Step } from './workspace-edits.ts';

/** Why the edit no longer fits, if it was made for an earlier text. */
export function staleness(edit: WorkspaceEdit | null | undefined): string | undefined {
  for (const [uri, version] of versionsNeeded(edit)) {
    const path = pathOfUri(monaco.Uri.parse(uri));
    const now = documentAt(path)?.version;
    if (now !== undefined && now !== version)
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
    const edits = change.edits.map(
      ({ range, newText: text }) => new ResourceTextEdit(monaco.Uri.file(path), { range: rangeOf(range), text }),
    );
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
  const turns = new Turns();
  client.onRequest('workspace/applyEdit', ({ edit, label }: ApplyWorkspaceEditParams) =>
    turns.take(async () => {
      try {
        if (!(await confirmed(annotationsIn(edit)))) return { applied: false, failureReason: 'The user declined.' };
        const stale = staleness(edit);
        if (stale) throw new Failure('wrong-state', stale);
        await (await applying)(stepsIn(edit), { label });
        return { applied: true };
      } catch (error) {
        reportError(error);
        return { applied: false, failureReason: messageOf(error) };
      }
    }),
  );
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
