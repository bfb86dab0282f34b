import {
  FileSystemProviderCapabilities,
  FileSystemProviderError,
  FileSystemProviderErrorCode,
  FileType,
  type IFileSystemProviderWithFileReadWriteCapability,
  type IStat,
} from '@codingame/monaco-vscode-files-service-override';
import type { Uri } from 'monaco-editor';
import { messageOf } from '#shared/errors.ts';
import { isAtOrBelow } from '#shared/events.ts';
import { editorText } from '#shared/text/lines.ts';
import { pathOfUri } from '../../shell/workspace.ts';
import { readFile } from '../../text/content.ts';
import { openTexts } from '../../text/store.ts';

/** The file in which Monaco's services keep their own, empty workspace. */
const OWN_FILE = '/workspace.code-workspace';

const never = (): { dispose(): void } => ({ dispose: () => {} });

function missing(message: string): FileSystemProviderError {
  return FileSystemProviderError.create(message, FileSystemProviderErrorCode.FileNotFound);
}

async function textAt(uri: Uri): Promise<string> {
  if (uri.path === OWN_FILE || uri.path === '/') throw missing(uri.path);
  try {
    return (await readFile(pathOfUri(uri))).text;
  } catch (error) {
    throw missing(messageOf(error));
  }
}

/** Monaco looks at a file's folder before each write, which needs no request. */
function holdsOpenFile(uri: Uri): boolean {
  const folder = pathOfUri(uri);
  return openTexts.peek().some(({ path }) => path !== folder && isAtOrBelow(folder, path));
}

async function refuse(): Promise<never> {
  throw FileSystemProviderError.create('The editor cannot do this to files.', FileSystemProviderErrorCode.Unknown);
}

/** Lets Monaco's services read the gateway's files, for tabs, peeks and edits in other files. `write` takes the text from the model. */
export function fileProvider(write: (path: string) => Promise<void>): IFileSystemProviderWithFileReadWriteCapability {
  return {
    capabilities: FileSystemProviderCapabilities.FileReadWrite | FileSystemProviderCapabilities.PathCaseSensitive,
    onDidChangeCapabilities: never,
    onDidChangeFile: never,
    watch: never,
    // Times never change, which turns off Monaco's own check for conflicts: the gateway compares content.
    stat: async (uri): Promise<IStat> =>
      holdsOpenFile(uri)
        ? { type: FileType.Directory, ctime: 0, mtime: 0, size: 0 }
        : { type: FileType.File, ctime: 0, mtime: 0, size: (await textAt(uri)).length },
    // With a byte-order mark, Monaco makes no guess of its own at the encoding.
    readFile: async (uri) => new TextEncoder().encode(`\ufeff${editorText(await textAt(uri))}`),
    writeFile: async (uri) => {
      if (uri.path === OWN_FILE) throw missing(uri.path);
      await write(pathOfUri(uri));
    },
    readdir: async () => [],
    mkdir: refuse,
    delete: refuse,
    rename: refuse,
  };
}
