import { computed, effect, untracked } from '@preact/signals';
import { workspace as editor, type TextDocument } from 'vscode';
import type { ServerPlace } from '#shared/language.ts';
import { schemaFor } from '../settings/store.ts';
import { api, runBase } from '../shell/api.ts';
import { onEvent } from '../shell/events.ts';
import { connected } from '../shell/link.ts';
import { baseName, languageOf, pathOfUri, workspace } from '../shell/workspace.ts';
import { assigned, type Slot, slots } from './status.ts';
import { Supervisor } from './supervisor.ts';

const supervisors = new Map<string, Supervisor>();
/** Each open file, with the latest question about it. An answer to an earlier one is dropped. */
const open = new Map<string, object>();
/** Files whose question got no answer. */
const unanswered = new Set<string>();

function slotFor(place: ServerPlace): Slot {
  const key = JSON.stringify([place.id, place.folder]);
  const known = supervisors.get(key);
  if (known) return Object.assign(known, { name: place.name });
  const supervisor = new Supervisor(place);
  supervisors.set(key, supervisor);
  slots.value = [...supervisors.values()];
  supervisor.start();
  return supervisor;
}

function assign(path: string, now: Slot[]): void {
  const before = assigned.peek().get(path) ?? [];
  if (before.length === now.length && before.every((slot, index) => slot === now[index])) return;
  const all = new Map(assigned.peek()).set(path, now);
  if (now.length === 0) all.delete(path);
  assigned.value = all;
}

async function route(path: string): Promise<void> {
  const question = {};
  open.set(path, question);
  unanswered.delete(path);
  try {
    const places = languageOf(path) && !schemaFor(path) ? await api<ServerPlace[]>('language/servers', { path }) : [];
    if (open.get(path) === question) assign(path, places.map(slotFor));
  } catch {
    // The link is lost, which the status bar shows.
    if (open.has(path)) unanswered.add(path);
  }
}

function retry(which: (slot: Slot) => boolean): void {
  for (const one of supervisors.values()) if (one.status.state === 'failed' && which(one)) one.start();
}

/** After a change to what is defined, a server that no open file needs ends. */
async function reroute(): Promise<void> {
  await Promise.all([...open.keys()].map(route));
  const used = new Set([...assigned.peek().values()].flat());
  for (const [key, supervisor] of supervisors) {
    if (used.has(supervisor)) continue;
    supervisor.stop();
    supervisors.delete(key);
  }
  slots.value = [...supervisors.values()];
  retry(() => true);
}

/** An embed's run has gone, and its servers with it. The next run is asked anew. */
function forgetServers(): void {
  for (const supervisor of supervisors.values()) supervisor.stop();
  supervisors.clear();
  slots.value = [];
  assigned.value = new Map();
  for (const path of open.keys()) {
    open.set(path, {});
    unanswered.add(path);
  }
}

/** Gives each file its servers as it opens, and starts those that aren't running. */
export function routeFiles(): void {
  const opened = ({ uri }: TextDocument): void => {
    if (uri.scheme === 'file' && !open.has(pathOfUri(uri))) void route(pathOfUri(uri));
  };
  runBase.subscribe((base) => base || forgetServers());
  editor.onDidOpenTextDocument(opened);
  editor.textDocuments.forEach(opened);
  editor.onDidCloseTextDocument(({ uri, isClosed }) => {
    // A change of language is told as a closing too.
    if (uri.scheme !== 'file' || !isClosed) return;
    open.delete(pathOfUri(uri));
    unanswered.delete(pathOfUri(uri));
    assign(pathOfUri(uri), []);
  });
  computed(() => workspace().routing).subscribe(() => void reroute());
  effect(() => {
    if (connected.value) untracked(() => [...unanswered].map(route));
  });
  onEvent('changed', ({ changes }) => {
    const marks = changes.some(
      ({ path, kind }) => kind !== 'changed' && workspace().rootMarkers.includes(baseName(path)),
    );
    return marks && reroute();
  });
  onEvent('tools', ({ installed }) => installed && retry(({ status }) => status.problem?.code === 'tool-missing'));
}
