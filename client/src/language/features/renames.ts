// Lets servers follow a rename in the file tree, as by updating imports.
import { CancellationTokenSource, Uri } from 'vscode';
import type { WorkspaceEdit } from 'vscode-languageclient/browser.js';
import { Failure, messageOf } from '#shared/errors.ts';
import { movedPath } from '#shared/events.ts';
import type { Documents } from '../../editor/monaco/documents.ts';
import { beforeMove } from '../../files/moving.ts';
import { notify } from '../../shell/notices.ts';
import { baseName, pathOfUri } from '../../shell/workspace.ts';
import { forgetFile } from '../../text/content.ts';
import { textAt } from '../../text/store.ts';
import { type RunningServer, runningServers } from '../running.ts';
import { annotationsIn } from './edit-terms.ts';
import { tabsFollowed } from './file-steps.ts';
import { uriOf } from './places.ts';
import { staleness, stepsIn } from './server-edits.ts';
import { type ApplySteps, confirmed } from './workspace-edits.ts';

/** A rename waits this long for a server, then goes on without it. */
const ANSWER_MS = 5000;
const WILL_RENAME = 'workspace/willRenameFiles';
const DID_RENAME = 'workspace/didRenameFiles';

/** The library's features hold a server's patterns, static and dynamic, but don't declare the method that tries them. */
interface Filtering {
  filter(event: { files: Uri[] }, uriOf: (uri: Uri) => Uri): Promise<{ files: Uri[] }>;
}

async function wants(feature: unknown, path: string): Promise<boolean> {
  const { files } = await (feature as Filtering).filter({ files: [Uri.file(path)] }, (uri) => uri);
  // It has read the file to learn that it is one.
  if (!textAt(path)) forgetFile(path);
  return files.length > 0;
}

async function editFor(server: RunningServer, from: string, to: string): Promise<WorkspaceEdit | null> {
  const { client, name } = server;
  if (!(await wants(client.getFeature(WILL_RENAME), from))) return null;
  const source = new CancellationTokenSource();
  const files = [{ oldUri: uriOf(from), newUri: uriOf(to) }];
  const edit = await Promise.race([
    client.sendRequest<WorkspaceEdit | null>(WILL_RENAME, { files }, source.token),
    new Promise<'late'>((resolve) => setTimeout(resolve, ANSWER_MS, 'late')),
  ]);
  if (edit === 'late') {
    source.cancel();
    throw new Failure('request-failed', `${name} took too long.`);
  }
  const stale = staleness(edit);
  if (stale) throw new Failure('wrong-state', stale);
  return edit;
}

function offerSave(name: string, paths: string[]): void {
  const files = paths.length === 1 ? paths.map(baseName).join() : `${paths.length} files`;
  const save = (): Promise<unknown> => Promise.all(paths.map((path) => textAt(path)?.save({})));
  const message = `Updated ${files} for the move of ${name}. The edits are not saved yet.`;
  notify({ topic: 'imports', informs: true, message, actions: [{ title: 'Save', run: save }] });
}

/** The edits are asked for before the move and made after it, so a move that fails changes nothing. */
export function followRenames(documents: Documents, applying: Promise<ApplySteps>): void {
  beforeMove(async (from, to, mended) => {
    const servers = from === to ? [] : runningServers.peek();
    const [answers, told] = await Promise.all([
      Promise.allSettled(mended ? [] : servers.map((server) => editFor(server, from, to))),
      Promise.all(servers.map(({ client }) => wants(client.getFeature(DID_RENAME), from).catch(() => false))),
    ]);
    return async (moved) => {
      const files = [{ oldUri: uriOf(from), newUri: uriOf(moved) }];
      for (const { client } of servers.filter((_, index) => told[index]))
        client.sendNotification(DID_RENAME, { files }).catch(() => {});
      const edited = new Set<string>();
      for (const answer of answers) {
        if (answer.status === 'rejected') {
          const message = `Imports of ${baseName(from)} may not have been updated: ${messageOf(answer.reason)}`;
          notify({ topic: 'imports failed', message });
        } else if (answer.value) {
          const steps = stepsIn(answer.value, (path) => movedPath(path, { from, to: moved }) ?? path);
          const paths = steps
            .flatMap((step) => (step.kind === 'edit' ? step.edits : []))
            .map((edit) => pathOfUri(edit.resource));
          // Each server has made its edits for the text as it was.
          if (steps.length === 0 || paths.some((path) => edited.has(path))) continue;
          if (!(await confirmed(annotationsIn(answer.value)))) continue;
          await tabsFollowed(documents, from, moved);
          await (await applying)(steps, { label: 'Update imports' });
          for (const path of paths) edited.add(path);
        }
      }
      if (edited.size > 0) offerSave(baseName(from), [...edited]);
    };
  });
}
