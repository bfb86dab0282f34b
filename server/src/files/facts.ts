import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { FileFacts } from '#shared/files/api.ts';

const SNIFF_BYTES = 512;

/** A file's first bytes, in Latin-1; what that makes it; and, for an image that browsers show, its media type. */
const SIGNATURES: [start: RegExp, kind: string, type?: string][] = [
  [/^\x89PNG/, 'PNG image', 'image/png'],
  [/^\xff\xd8\xff/, 'JPEG image', 'image/jpeg'],
  [/^GIF8[79]a/, 'GIF image', 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'WebP image', 'image/webp'],
  [/^.{4}ftypavi[fs]/s, 'AVIF image', 'image/avif'],
  [/^BM.{4}\0{4}/s, 'BMP image', 'image/bmp'],
  [/^\0\0\cA\0[^\0]\0/, 'Icon', 'image/x-icon'],
  [/^(II\*\0|MM\0\*)/, 'TIFF image'],
  [/^%PDF-/, 'PDF document'],
  [/^PK(\cC\cD|\cE\cF)/, 'Zip archive'],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are bytes
  [/^\x1f\x8b/, 'Gzip archive'],
  [/^(\xfd7zXZ|7z\xbc\xaf|\(\xb5\/\xfd|BZh\d1AY)/, 'Compressed archive'],
  [/^.{257}ustar/s, 'Tar archive'],
  [/^!<arch>\n/, 'Static library or package'],
  [/^\x7fELF/, 'ELF program or library'],
  [/^[\xce\xcf]\xfa\xed\xfe/, 'Mach-O program or library'],
  [/^MZ.*\0/s, 'Windows program or library'],
  [/^\0asm/, 'WebAssembly module'],
  [/^SQLite format 3\0/, 'SQLite database'],
  [/^(wOF[F2]|OTTO\0|\0\cA\0\0\0)/, 'Font'],
  [/^(ID3.\0|OggS\0|fLaC|RIFF.{4}(WAVE|AVI )|.{4}ftyp|\cZE\xdf\xa3)/s, 'Audio or video'],
  [/^(\xff\xfe|\xfe\xff|[^\0]*$)/, 'Text or data'],
];

/** Says what a file is, by its content and not its name, except for an SVG. */
export async function factsOf(real: string): Promise<FileFacts & { type: string }> {
  const found = await stat(real);
  // Opening a pipe or a device might never end.
  if (!found.isFile()) throw new Failure('not-text', `${basename(real)} is not an ordinary file.`);
  const file = await open(real);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(SNIFF_BYTES)).finally(() => file.close());
  const start = buffer.toString('latin1', 0, bytesRead);
  const [, kind = 'Binary data', type] = /\.svg$/i.test(real)
    ? [undefined, 'SVG image', 'image/svg+xml']
    : (SIGNATURES.find(([signature]) => signature.test(start)) ?? []);
  const stamp = `${found.ino}-${found.ctimeMs}-${found.size}`;
  return { path: real, size: found.size, kind, image: Boolean(type), stamp, type: type ?? 'application/octet-stream' };
}
