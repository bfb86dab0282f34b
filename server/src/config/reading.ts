// The one reader of the files that people write to set things up.
import { readFile, stat } from 'node:fs/promises';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import type { Encoding } from '#shared/text/encodings.ts';
import { encodingOf, evidenceOf } from '../text/detect.ts';
import { decode } from '../text/encoding.ts';

export interface SettingsText {
  bytes: Buffer;
  text: string;
  encoding: Encoding;
  /** What isn't ASCII in it may be misread, and must not be used. */
  doubtful: boolean;
}

/** Reads a file as the editor shows it. Gives `undefined` if there is no such file. */
export async function readSettings(path: string): Promise<SettingsText | undefined> {
  try {
    const found = await stat(path);
    if (!found.isFile()) throw new Error('it is not an ordinary file');
    if (found.size > limits.fileBytes) throw new Error(`it is larger than ${limits.fileBytes / 2 ** 20} MiB`);
    const bytes = await readFile(path);
    const encoding = await encodingOf(bytes);
    if (!encoding) throw new Error('it is not text');
    // A few letters don't tell the other code pages from one another.
    const doubtful = encoding !== 'windows-1252' && evidenceOf(bytes) === 'unknown';
    return { bytes, text: decode(bytes, encoding), encoding, doubtful };
  } catch (error) {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') return undefined;
    throw new Failure('bad-request', `${path} can't be read: ${messageOf(error)}.`);
  }
}
