// Opens recordings, and fetches the run's own for saving. It is loaded on demand.
import { batch } from '@preact/signals';
import type { FileFacts } from '#shared/files/api.ts';
import { EXTENSION, type Recording } from '#shared/recording/format.ts';
import { entriesOf, pastOf } from '#shared/recording/playback.ts';
import { checkFileSize, readRecording } from '#shared/recording/read.ts';
import { ConsoleLines } from '../../debug/console/lines.ts';
import { revealFrame } from '../../debug/sources.ts';
import { shownStop } from '../../debug/stop.ts';
import { api, call } from '../../shell/api.ts';
import { dismiss, notify } from '../../shell/notices.ts';
import { baseName } from '../../shell/workspace.ts';
import { goTo, history, recording, showRecording } from '../store.ts';
import { draft } from './commands.ts';
import { type Kept, kept } from './kept.ts';

/** A tab's storage holds about five million characters. */
const KEPT_BYTES = 3_000_000;
const PROGRESS_AFTER_MS = 300;
const OUTPUT_TOLD = 2000;

const contentsOf = new WeakMap<object, Recording>();
let lastOpened = 0;

async function showing<T>(message: string, work: Promise<T>): Promise<T> {
  const timer = setTimeout(() => notify({ topic: 'recording', message, informs: true, busy: true }), PROGRESS_AFTER_MS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    dismiss('recording');
  }
}

const bytesOf = async (body: Blob | Response): Promise<Uint8Array> => new Uint8Array(await body.arrayBuffer());

/** A file that is refused leaves the page as it was. */
async function open(name: string, loading: Promise<Uint8Array>, path?: string, stop = 1): Promise<void> {
  const turn = ++lastOpened;
  const reading = loading.then(async (bytes) => ({ bytes, contents: await readRecording(name, bytes) }));
  const { bytes, contents } = await showing(`Opening ${name}…`, reading);
  if (turn !== lastOpened) return;
  if (contents.stop.length === 0) {
    const detail = contents.output
      .map(({ text }) => text)
      .join('')
      .slice(-OUTPUT_TOLD);
    return notify({
      topic: 'recording',
      informs: true,
      message: `${name} has no stops: its program never paused.`,
      detail,
    });
  }
  const opened = { name, past: pastOf(contents), console: new ConsoleLines() };
  opened.console.append(entriesOf(contents));
  contentsOf.set(opened, contents);
  // This closes the tabs of whatever was shown before.
  showRecording(undefined);
  batch(() => {
    showRecording(opened);
    goTo(stop);
  });
  const { session, frame } = shownStop.peek() ?? {};
  if (session && frame) revealFrame(session.id, frame);
  const small = path === undefined && bytes.length <= KEPT_BYTES;
  const binary = small ? Array.from(bytes, (byte) => String.fromCharCode(byte)).join('') : undefined;
  kept.value = { name, path, bytes: binary && btoa(binary) };
}

export function openUpload(file: File): Promise<void> {
  checkFileSize(file.name, file.size);
  return open(file.name, bytesOf(file));
}

export function openInWorkspace(path: string, stop?: number): Promise<void> {
  const load = async (): Promise<Uint8Array> => {
    checkFileSize(baseName(path), (await api<FileFacts>('files/facts', { path })).size);
    return bytesOf(await call('files/download', { path }));
  };
  return open(baseName(path), load(), path, stop);
}

export async function reopen({ name = '', path, bytes }: Kept, stop: number): Promise<void> {
  if (path) return openInWorkspace(path, stop);
  if (!bytes)
    return notify({ topic: 'recording', informs: true, message: `${name} was too large to keep. Open it again.` });
  return open(name, Promise.resolve(Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))), undefined, stop);
}

export async function prepareDraft(): Promise<void> {
  const opened = recording.peek();
  const own = opened && contentsOf.get(opened);
  const fetchRun = async (): Promise<Recording> => readRecording('The run', await bytesOf(await call('recording')));
  const { past } = history.peek();
  const session = past.moments[0] && past.contextOf(past.moments[0]).session.name;
  const stem = (opened?.name ?? session ?? '').replace(/\.\w+$/, '').replace(/[^\p{L}\p{N}._-]+/gu, '-');
  const contents = own ?? (await showing('Gathering the recording…', fetchRun()));
  draft.value = { name: (stem || 'recording') + EXTENSION, contents };
}
