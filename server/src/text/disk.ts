import { createHash } from 'node:crypto';
import { constants } from 'node:fs';
import { access, readFile, stat, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { Failure } from '#shared/errors.ts';
import type { FileContent } from '#shared/files/content.ts';
import { limits } from '#shared/limits.ts';
import { decode, detectEncoding, encode } from '../files/encoding.ts';
import { explained } from '../files/explained.ts';
import type { Workspace } from '../files/workspace.ts';

const NOT_UNICODE = 'This file is not in UTF-8 or UTF-16, so saving it could damage it.';

function revisionOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('base64url');
}

async function readBytes(real: string): Promise<Buffer> {
  const found = await stat(real);
  // Reading a pipe or a device might never end.
  if (!found.isFile()) throw new Failure('not-text', `${basename(real)} is not an ordinary file.`);
  if (found.size > limits.fileBytes) {
    const limit = limits.fileBytes / 2 ** 20;
    throw new Failure('too-large', `${basename(real)} has ${found.size} bytes; the editor opens up to ${limit} MiB.`);
  }
  return readFile(real);
}

export function readText(workspace: Workspace, path: string): Promise<FileContent> {
  return explained(path, async () => {
    const { real, inside } = await workspace.resolveReadable(path);
    const bytes = await readBytes(real);
    const encoding = detectEncoding(bytes);
    if (!encoding) throw new Failure('not-text', `${basename(real)} is a binary file.`);
    const outside = inside ? undefined : 'This file is outside the workspace.';
    const readOnly = outside ?? (encoding === 'unknown' ? NOT_UNICODE : undefined);
    return { path: real, text: decode(bytes, encoding), revision: revisionOf(bytes), readOnly };
  });
}

/** Writes in the encoding that the file has, and gives the new revision. */
export function writeText(workspace: Workspace, path: string, text: string, revision?: string): Promise<string> {
  return explained(path, async () => {
    const real = await workspace.resolveInside(path);
    const found = await stat(real).catch(() => undefined);
    const before = found && (await readBytes(real));
    if (before && revision !== undefined && revisionOf(before) !== revision) {
      throw new Failure('changed-on-disk', `${basename(real)} has changed on disk since it was opened.`);
    }
    const encoding = before ? detectEncoding(before) : 'utf-8';
    if (!encoding || encoding === 'unknown') throw new Failure('read-only', NOT_UNICODE);
    const bytes = encode(text, encoding);
    // Replacing a file would get round its permissions, and part it from its other hard links.
    if (found) await access(real, constants.W_OK);
    workspace.savedAt = performance.now();
    await (found && found.nlink > 1 ? writeFile(real, bytes) : writeFileAtomic(real, bytes));
    return revisionOf(bytes);
  });
}
