import { createHash } from 'node:crypto';
import { constants } from 'node:fs';
import { access, readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Failure, systemCode } from '#shared/errors.ts';
import type { FileContent, TextStyle } from '#shared/files/content.ts';
import { limits } from '#shared/limits.ts';
import type { Encoding } from '#shared/text/encodings.ts';
import { lineEndsIn } from '#shared/text/lines.ts';
import { explained } from '../files/explained.ts';
import type { Context } from '../gateway/context.ts';
import { readChoices, rememberChoice } from './choices.ts';
import { encodingOf, evidenceOf, fitted } from './detect.ts';
import { decode } from './encoding.ts';
import { styleOf } from './style.ts';

export type Place = Pick<Context, 'workspace' | 'ownDir'>;

export function revisionOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('base64url');
}

export async function readBytes(real: string): Promise<Buffer> {
  const found = await stat(real);
  // Reading a pipe or a device might never end.
  if (!found.isFile()) throw new Failure('not-text', `${basename(real)} is not an ordinary file.`);
  if (found.size > limits.fileBytes) {
    const limit = limits.fileBytes / 2 ** 20;
    throw new Failure('too-large', `${basename(real)} has ${found.size} bytes; the editor opens up to ${limit} MiB.`);
  }
  return readFile(real);
}

/** Why a file may not be written, if it may not. One that is marked read-only is so for root too. */
export async function whyReadOnly(real: string): Promise<string | undefined> {
  if (((await stat(real)).mode & 0o222) === 0) return 'This file is marked read-only.';
  try {
    await access(real, constants.W_OK);
    return undefined;
  } catch (error) {
    return systemCode(error) === 'EROFS'
      ? 'This file is on a read-only file system.'
      : 'You have no permission to write this file.';
  }
}

export function lineEndsOf(text: string, style: TextStyle): FileContent['lineEnds'] {
  const kinds = lineEndsIn(text);
  return kinds.length > 1 ? 'mixed' : (kinds[0] ?? style.lineEnd ?? 'lf');
}

/** The encoding that `bytes` would be read in as the file at `real`, or `undefined` if they aren't text. */
export async function encodingAt(
  { ownDir }: Place,
  real: string,
  bytes: Buffer,
  style: TextStyle,
): Promise<Encoding | undefined> {
  return encodingOf(bytes, (await readChoices(ownDir))[real], style.encoding);
}

/** Reads another version of a file, such as git's, as the editor would. Gives `undefined` if it isn't text. */
export async function decodeVersion(place: Place, real: string, bytes: Buffer): Promise<string | undefined> {
  const style = await styleOf(real);
  const evidence = evidenceOf(bytes);
  // A guess from other bytes could differ from the file's own, and then every line with an accent would.
  const present = evidence === 'unknown' ? await readBytes(real).catch(() => bytes) : bytes;
  const encoding = await encodingAt(place, real, evidenceOf(present) === evidence ? present : bytes, style);
  return encoding && decode(bytes, encoding);
}

export function readText(place: Place, path: string): Promise<FileContent> {
  return explained(path, async () => {
    const { real, inside } = await place.workspace.resolveReadable(path);
    const [bytes, style] = await Promise.all([readBytes(real), styleOf(real)]);
    const encoding = await encodingAt(place, real, bytes, style);
    if (!encoding) throw new Failure('not-text', `${basename(real)} is a binary file.`);
    const text = decode(bytes, encoding);
    const readOnly = inside ? await whyReadOnly(real) : 'This file is outside the workspace.';
    const lineEnds = lineEndsOf(text, style);
    return { path: real, text, revision: revisionOf(bytes), encoding, lineEnds, style, readOnly };
  });
}

/** Has a file read in this encoding from now on. */
export function chooseEncoding({ workspace, ownDir }: Place, path: string, encoding: Encoding): Promise<void> {
  return explained(path, async () => {
    const { real } = await workspace.resolveReadable(path);
    const bytes = await readBytes(real);
    await rememberChoice(ownDir, real, { encoding: fitted(bytes, encoding), evidence: evidenceOf(bytes) });
  });
}
