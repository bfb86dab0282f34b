// What a server has to say to the user. All of it is shown as plain text.
import { effect } from '@preact/signals';
import { Uri } from 'vscode';
import {
  type MessageActionItem,
  MessageType,
  type ShowDocumentParams,
  type ShowMessageRequestParams,
} from 'vscode-languageclient/browser.js';
import { openFile, tabs } from '../editor/tabs.ts';
import { dismiss, type Notice, notices, notify } from '../shell/notices.ts';
import { openWebPage } from '../shell/web-page.ts';
import { pathOfUri } from '../shell/workspace.ts';
import { positionOf } from './features/places.ts';

/** The rest of a longer message goes below it, where it scrolls. */
const HEADLINE = 300;

let lastQuestion = 0;

function noticeOf(name: string, { type, message }: ShowMessageRequestParams): Notice {
  const long = message.length > HEADLINE;
  return {
    topic: `${name}: ${message}`,
    informs: type !== MessageType.Error,
    message: `${name}: ${long ? `${message.slice(0, HEADLINE)}…` : message}`,
    detail: long ? message : undefined,
  };
}

export function showMessage(name: string, params: ShowMessageRequestParams): void {
  if (params.type <= MessageType.Info) notify(noticeOf(name, params));
}

/** Gives the button that the user chose, or `null` once the notice has gone without one. */
export function askMessage(
  name: string,
  params: ShowMessageRequestParams,
  ended: AbortSignal,
): Promise<MessageActionItem | null> {
  const topic = `question ${++lastQuestion}`;
  const withdraw = (): void => dismiss(topic);
  return new Promise((resolve) => {
    const actions = params.actions?.map((action) => ({ title: String(action.title), run: () => resolve(action) }));
    notify({ ...noticeOf(name, params), topic, actions });
    ended.addEventListener('abort', withdraw);
    const stop = effect(() => {
      if (notices.value.some((notice) => notice.topic === topic)) return;
      // A button dismisses its notice just before it runs.
      queueMicrotask(() => {
        stop();
        ended.removeEventListener('abort', withdraw);
        resolve(null);
      });
    });
  });
}

/** Tells whether it could be shown. */
export async function showDocument(name: string, { uri, selection, takeFocus }: ShowDocumentParams): Promise<boolean> {
  if (/^https?:\/\//i.test(uri)) {
    // Browsers open a window only for a click.
    const actions = [{ title: 'Open Link', run: () => openWebPage(uri) }];
    notify({ topic: uri, informs: true, message: `${name} has a page to show.`, detail: uri, actions });
    return true;
  }
  if (!uri.startsWith('file:')) return false;
  const path = pathOfUri(Uri.parse(uri));
  const place = selection && { ...positionOf(selection.start), end: positionOf(selection.end) };
  await openFile(path, { ...place, focus: takeFocus });
  return tabs.peek().some((tab) => tab.path === path && !tab.problem);
}
