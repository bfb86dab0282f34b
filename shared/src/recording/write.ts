import { Failure } from '../errors.ts';
import { limits } from '../limits.ts';
import { FORMAT, type Recording, TABLES, VERSION } from './format.ts';
import { gzip } from './gzip.ts';
import { LINE_CHARACTERS, SIZE_LIMIT } from './read.ts';

declare const TextEncoder: new () => { encode(text: string): Uint8Array };

const BATCH_CHARACTERS = 256 * 1024;

export async function writeRecording(recording: Recording): Promise<Uint8Array<ArrayBuffer>> {
  const encoder = new TextEncoder();
  const parts: Uint8Array[] = [];
  let batch = `${JSON.stringify({ format: FORMAT, version: VERSION })}\n`;
  for (const table of TABLES) {
    for (const row of recording[table]) {
      const line = JSON.stringify([table, row]);
      // No row refers to a source by position, so the rest is good without it.
      if (table === 'source' && line.length > LINE_CHARACTERS) continue;
      batch += `${line}\n`;
      if (batch.length < BATCH_CHARACTERS) continue;
      parts.push(encoder.encode(batch));
      batch = '';
    }
  }
  parts.push(encoder.encode(`${batch}["end"]\n`));
  if (parts.reduce((sum, part) => sum + part.length, 0) > limits.recordingBytes)
    throw new Failure('too-large', `This run is too large to save: ${SIZE_LIMIT}. Record fewer stops.`);
  return gzip(parts);
}
