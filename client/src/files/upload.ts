import { signal } from '@preact/signals';
import { Failure, messageOf, type Problem } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { addressOf } from '../shell/api.ts';
import { attempt } from '../shell/commands.ts';
import { ask } from '../shell/dialog.tsx';
import { notify } from '../shell/notices.ts';
import { showSideView } from '../shell/side-views.tsx';
import { type FileNode, revealLater } from './nodes.ts';
import { createEntry, existingAmong } from './operations.ts';
import { childOf } from './paths.ts';

/** A path from the folder that it goes into. Without a file, it is an empty folder. */
export interface Upload {
  name: string;
  file?: File;
}

export interface Progress {
  name: string;
  /** From 0 to 1. */
  done: number;
  cancel(): void;
}

/** A question or a notice lists this many names. */
const LISTED = 20;

export const uploads = signal<ReadonlyMap<AbortController, Progress>>(new Map());

function listed(lines: string[]): string {
  return [...lines.slice(0, LISTED), ...(lines.length > LISTED ? [`and ${lines.length - LISTED} more`] : [])].join(
    '\n',
  );
}

/** `fetch` tells no progress of what it sends. */
function send(address: string, file: File, abort: AbortSignal, onSent: (bytes: number) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    if (file.size > limits.uploadBytes)
      throw new Failure('too-large', `An upload may have ${limits.uploadBytes / 2 ** 20} MiB.`);
    const request = new XMLHttpRequest();
    abort.onabort = () => request.abort();
    request.upload.onprogress = ({ loaded }) => onSent(loaded);
    request.onloadend = () => {
      const { code = 'disconnected', message = 'It could not be read or sent.' }: Partial<Problem> =
        request.response ?? {};
      if (request.status === 200 || abort.aborted) resolve();
      else reject(new Failure(code, message));
    };
    request.open('PUT', address);
    request.responseType = 'json';
    request.setRequestHeader('content-type', 'application/octet-stream');
    request.send(file);
  });
}

/** Those to send, and of them those that may replace something. */
async function settleClashes(all: Upload[], pathOf: (upload: Upload) => string): Promise<[Upload[], Set<Upload>]> {
  const existing = new Set(await existingAmong(all.map(pathOf)));
  const free = all.filter((one) => !existing.has(pathOf(one)));
  const clashing = all.filter((one) => one.file && existing.has(pathOf(one)));
  if (clashing.length === 0) return [free, new Set()];
  const reply = await ask({
    title: clashing.length > 1 ? `Replace ${clashing.length} files?` : `Replace ${clashing[0]?.name}?`,
    text: 'What you replace goes to the trash.',
    listings: [{ caption: 'Already there', text: listed(clashing.map(({ name }) => name)) }],
    choices: free.length > 0 ? ['Replace', 'Skip'] : ['Replace'],
  });
  return reply?.choice === 'Replace' ? [[...free, ...clashing], new Set(clashing)] : [reply ? free : [], new Set()];
}

export async function upload(all: Upload[], folder: FileNode): Promise<void> {
  const pathOf = ({ name }: Upload): string => childOf(folder.way, name);
  const reveal = revealLater();
  const [wanted, replacing] = await settleClashes(all, pathOf);
  // Each counts for a byte more, so that empty ones make progress too.
  const total = wanted.reduce((sum, { file }) => sum + (file?.size ?? 0) + 1, 0);
  const job = new AbortController();
  const failures: string[] = [];
  let sent = 0;
  showSideView('Files');
  for (const one of wanted) {
    if (job.signal.aborted) break;
    const show = (bytes: number): void => {
      uploads.value = new Map(uploads.peek()).set(job, {
        name: one.name,
        done: (sent + bytes) / total,
        cancel: () => job.abort(),
      });
    };
    show(0);
    const address = addressOf('files/upload', { path: pathOf(one), replace: `${replacing.has(one)}` });
    await (one.file ? send(address, one.file, job.signal, show) : createEntry(pathOf(one), 'folder')).catch(
      (error: unknown) => failures.push(`${one.name}: ${messageOf(error)}`),
    );
    sent += (one.file?.size ?? 0) + 1;
  }
  uploads.value = new Map([...uploads.peek()].filter(([other]) => other !== job));
  if (failures.length > 0)
    notify({
      topic: 'upload',
      message: `${failures.length} of ${wanted.length} could not be uploaded.`,
      detail: listed(failures),
    });
  else if (wanted[0] && !job.signal.aborted)
    reveal(childOf(folder.way, wanted[0].name.replace(/\/.*/s, '')), folder.root);
}

export function chooseUploads(folder: FileNode, wholeFolder: boolean): void {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    multiple: true,
    webkitdirectory: wholeFolder,
  });
  input.onchange = () => {
    const chosen = [...(input.files ?? [])].map((file) => ({ name: file.webkitRelativePath || file.name, file }));
    void attempt(() => upload(chosen, folder));
  };
  input.click();
}
