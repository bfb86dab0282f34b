import { basename, join } from 'node:path';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import type { SavedFile, SaveRequest, TextStyle } from '#shared/files/content.ts';
import { limits } from '#shared/limits.ts';
import { restoreLineEnds } from '#shared/text/line-ends.ts';
import { ANY_LINE_END, lineEndTexts } from '#shared/text/lines.ts';
import { explained } from '../files/explained.ts';
import type { Context } from '../gateway/context.ts';
import { bytesFor } from './bytes.ts';
import { rememberChoice } from './choices.ts';
import { evidenceOf } from './detect.ts';
import { encodingAt, lineEndsOf, readBytes, revisionOf, whyReadOnly } from './disk.ts';
import { decode } from './encoding.ts';
import { replaceFile } from './replace.ts';
import { styleOf } from './style.ts';

async function bytesIfAny(real: string): Promise<Buffer | undefined> {
  try {
    return await readBytes(real);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function refuseIfChanged(real: string, found: Buffer | undefined, { revision, create }: SaveRequest): void {
  const name = basename(real);
  if (!found && create === 'never') throw new Failure('not-found', `${name} has been deleted from disk.`);
  if (found && create === 'only') throw new Failure('exists', `${name} already exists.`);
  if (found && revision !== undefined && revisionOf(found) !== revision)
    throw new Failure('changed-on-disk', `${name} has changed on disk since it was opened.`);
}

/** The text to store: for an editor's text, with what the editor left out of the `original`. */
function exactText({ text, lineEnds }: SaveRequest, original: string, style: TextStyle): string {
  if (!lineEnds) return text;
  const marks = /^\ufeff*/.exec(original)?.[0] ?? '';
  const whole = text.startsWith(marks) ? text : marks + text;
  if (lineEnds === 'keep') return restoreLineEnds(original, whole, style.lineEnd);
  return whole.replace(ANY_LINE_END, lineEndTexts[lineEnds]);
}

export function writeText(context: Context, path: string, request: SaveRequest): Promise<SavedFile> {
  const { workspace, ownDir, warn } = context;
  return explained(path, async () => {
    const real = await workspace.resolveInside(path);
    const [found, style] = await Promise.all([bytesIfAny(real), styleOf(real)]);
    refuseIfChanged(real, found, request);
    // Replacing a file would get round its permissions.
    const refusal = found && (await whyReadOnly(real));
    if (refusal) throw new Failure('read-only', refusal);

    const from = request.from === undefined ? real : (await workspace.resolveReadable(request.from)).real;
    const original = (from === real ? found : await bytesIfAny(from)) ?? Buffer.alloc(0);
    const readAs = request.readAs ?? (await encodingAt(context, from, original, style));
    if (!readAs) throw new Failure('read-only', `${basename(from)} is a binary file, which saving would damage.`);
    const encoding = request.encoding ?? readAs;
    const text = exactText(request, request.lineEnds ? decode(original, readAs) : '', style);
    const bytes = bytesFor(real, text, encoding, encoding === readAs ? original : undefined);
    if (bytes.length > limits.fileBytes)
      throw new Failure('too-large', `The editor saves files of up to ${limits.fileBytes / 2 ** 20} MiB.`);

    workspace.savedAt = performance.now();
    const check = async (): Promise<void> => refuseIfChanged(real, await bytesIfAny(real), request);
    await replaceFile({ path: real, bytes, original: found, originalsDir: join(ownDir, 'originals'), check }).catch(
      (error: unknown) => {
        if (systemCode(error) !== 'EFBIG') throw error;
        throw new Failure('disk-full', `The system allows no file so large, so ${path} was not written.`);
      },
    );
    // The file must open again as it was saved, even if the edit has changed what a guess would be.
    if ((await encodingAt(context, real, bytes, style)) !== encoding) {
      await rememberChoice(ownDir, real, { encoding, evidence: evidenceOf(bytes) }).catch((error: unknown) =>
        warn(`The encoding of ${real} could not be remembered: ${messageOf(error)}`),
      );
    }
    return { path: real, revision: revisionOf(bytes), encoding, lineEnds: lineEndsOf(text, style) };
  });
}
