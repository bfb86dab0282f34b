// The example as its author gave it, which Reset goes back to.
import { batch } from '@preact/signals';
import type { EmbedBreakpoint, EmbedFile } from '#shared/embed/control.ts';
import { Failure } from '#shared/errors.ts';
import { breakpoints, carried, editBreakpoints, newBreakpoint } from '../../debug/breakpoints/store.ts';
import { receiveOutput } from '../../debug/console/store.ts';
import { forgetHistory } from '../../history/store.ts';
import { notices } from '../../shell/notices.ts';
import { pathOf, showFiles } from './files.ts';
import { endRun, trouble } from './run.ts';

let example: { files: EmbedFile[]; breakpoints: EmbedBreakpoint[] } = { files: [], breakpoints: [] };

function fileOf({ file }: EmbedBreakpoint): EmbedFile | undefined {
  const { files } = example;
  if (file === undefined) return files[0];
  return files.find(({ name }) => name === file) ?? files.find(({ name }) => name.endsWith(`/${file}`));
}

function putBreakpoints(wanted: EmbedBreakpoint[]): Promise<void> {
  const put = wanted.flatMap((one) => {
    const file = fileOf(one);
    return file ? newBreakpoint(pathOf(file.name), one.line) : [];
  });
  return editBreakpoints(put, breakpoints.peek());
}

export function reset(): Promise<void> {
  endRun();
  showFiles(example.files);
  batch(() => {
    carried.value = new Map();
    trouble.value = undefined;
    notices.value = [];
    receiveOutput({ entries: [], reset: true });
    forgetHistory();
  });
  return putBreakpoints(example.breakpoints);
}

/** The breakpoints that were asked for stay, since an address may have those and leave the code to a call. */
export function setExample(files: EmbedFile[], breakpoints = example.breakpoints): Promise<void> {
  example = { files, breakpoints };
  return reset();
}

export function setBreakpoints(wanted: EmbedBreakpoint[]): Promise<void> {
  const stray = wanted.find((one) => !fileOf(one));
  if (stray) throw new Failure('not-found', `The example has no file named ${stray.file}.`);
  example = { ...example, breakpoints: wanted };
  return putBreakpoints(wanted);
}
