import { Failure, messageOf } from '../errors.ts';
import { limits } from '../limits.ts';
import { grouped } from '../text/counts.ts';
import { checkRecording, damaged, MOST_ROWS, tooLarge } from './check.ts';
import { emptyRecording, FORMAT, type Recording, TABLES, type Table, VERSION } from './format.ts';
import { gunzip, partsOf } from './gzip.ts';
import { shaped } from './shapes.ts';

declare const TextDecoder: new () => { decode(bytes: Uint8Array, options: { stream: true }): string };

/** A line is parsed at once, and may take twenty times its size. */
export const LINE_CHARACTERS = 16 * 1024 * 1024;
export const SIZE_LIMIT = `a recording may unpack to ${limits.recordingBytes / 2 ** 20} MiB`;

const foreign = (): Failure => new Failure('unsupported', 'is not a Stillpoint recording.');
const cutShort = (): Failure => new Failure('bad-request', 'is cut short: its end is missing. Copy it again.');

/** Parts of this size keep a line that is too long from being gathered whole. */
const PART_BYTES = 64 * 1024;

async function* linesOf(parts: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  let [size, rest] = [0, ''];
  try {
    for await (const part of parts) {
      size += part.length;
      if (size > limits.recordingBytes) throw tooLarge(SIZE_LIMIT);
      const lines = decoder.decode(part, { stream: true }).split('\n');
      lines[0] = rest + lines[0];
      if (lines.some((line) => line.length > LINE_CHARACTERS))
        throw tooLarge(`${SIZE_LIMIT}, and one of its lines to ${LINE_CHARACTERS / 2 ** 20} MiB`);
      rest = lines.pop() ?? '';
      yield lines;
    }
  } catch (error) {
    if (error instanceof Failure) throw error;
    // Each runtime has its own words for it.
    const said = `${messageOf(error)} ${messageOf(Object(error).cause)}`;
    throw /truncat|unexpected end|incomplete/i.test(said) ? cutShort() : damaged('it fails to unpack');
  }
  yield [rest];
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function checkHeader(line: string): void {
  const { format, version } = Object(parsed(line));
  if (format !== FORMAT) throw foreign();
  if (!Number.isSafeInteger(version) || version < 1) throw damaged('it has no version');
  if (version > VERSION)
    throw new Failure(
      'unsupported',
      `was made by a newer Stillpoint: its format is version ${version}, and this one reads up to ${VERSION}. Upgrade to open it.`,
    );
}

function addRow<T extends Table>(recording: Recording, table: T, row: unknown, number: number): void {
  const fault = (field: string): never => {
    throw damaged(`the ${table} on line ${number} has a wrong "${field}"`);
  };
  if (recording[table].push(shaped(table, row, { fault })) > MOST_ROWS[table])
    throw tooLarge(`it has more than ${grouped(MOST_ROWS[table])} ${table}s`);
}

async function read(bytes: Uint8Array, unpacked: boolean): Promise<Recording> {
  if (bytes.length === 0) throw new Failure('unsupported', 'is empty, so it is not a Stillpoint recording.');
  if (!unpacked && (bytes[0] !== 0x1f || bytes[1] !== 0x8b)) throw foreign();
  const recording = emptyRecording();
  let [number, ended] = [0, false];
  for await (const lines of linesOf(unpacked ? partsOf(bytes, PART_BYTES) : gunzip(bytes))) {
    for (const line of lines) {
      if (++number === 1) checkHeader(line);
      if (number === 1 || line === '') continue;
      const entry = parsed(line);
      const [table, row] = Array.isArray(entry) ? entry : [];
      if (ended || (table !== 'end' && !TABLES.includes(table))) throw damaged(`line ${number} can't be read`);
      if (table === 'end') ended = true;
      else addRow(recording, table, row, number);
    }
  }
  if (!ended) throw cutShort();
  checkRecording(recording);
  return recording;
}

/** Refuses a file by its size alone, before it is fetched. */
export function checkFileSize(name: string, bytes: number): void {
  if (bytes > limits.recordingBytes) throw new Failure('too-large', `${name} is too large: ${SIZE_LIMIT}.`);
}

export function checkHasStops(name: string, { stop }: Recording): void {
  if (stop.length === 0) throw new Failure('unsupported', `${name} has no stops to play: its program never paused.`);
}

/** Gives a recording that panels can rely on, or rejects with a `Failure` that says what is wrong with `name`. */
export async function readRecording(name: string, bytes: Uint8Array, { unpacked = false } = {}): Promise<Recording> {
  checkFileSize(name, bytes.length);
  return read(bytes, unpacked).catch((error: unknown) => {
    throw error instanceof Failure ? new Failure(error.problem.code, `${name} ${error.message}`) : error;
  });
}
