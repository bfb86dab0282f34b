/** The encodings that files are read and written in, each with its name and what it is for. */
export const encodings = {
  'utf-8': ['UTF-8', 'Unicode'],
  'utf-8-bom': ['UTF-8 with BOM', 'Unicode'],
  'utf-16le': ['UTF-16 LE', 'Unicode'],
  'utf-16be': ['UTF-16 BE', 'Unicode'],
  'utf-16le-bare': ['UTF-16 LE without BOM', 'Unicode'],
  'utf-16be-bare': ['UTF-16 BE without BOM', 'Unicode'],
  'utf-32le': ['UTF-32 LE', 'Unicode'],
  'utf-32be': ['UTF-32 BE', 'Unicode'],
  'windows-1252': ['Windows-1252', 'Western'],
  'iso-8859-1': ['ISO 8859-1', 'Western, Latin-1'],
  'iso-8859-15': ['ISO 8859-15', 'Western'],
  macintosh: ['Mac Roman', 'Western'],
  cp437: ['CP 437', 'DOS'],
  cp850: ['CP 850', 'Western, DOS'],
  shift_jis: ['Shift-JIS', 'Japanese'],
  'euc-jp': ['EUC-JP', 'Japanese'],
  gbk: ['GBK', 'Simplified Chinese'],
  gb18030: ['GB 18030', 'Simplified Chinese'],
  big5: ['Big5', 'Traditional Chinese'],
  'euc-kr': ['EUC-KR', 'Korean'],
  'windows-1250': ['Windows-1250', 'Central European'],
  'iso-8859-2': ['ISO 8859-2', 'Central European'],
  'windows-1251': ['Windows-1251', 'Cyrillic'],
  'koi8-r': ['KOI8-R', 'Cyrillic'],
  'iso-8859-5': ['ISO 8859-5', 'Cyrillic'],
  cp866: ['CP 866', 'Cyrillic, DOS'],
  'windows-1253': ['Windows-1253', 'Greek'],
  'windows-1254': ['Windows-1254', 'Turkish'],
  'windows-1255': ['Windows-1255', 'Hebrew'],
  'windows-1256': ['Windows-1256', 'Arabic'],
  'windows-1257': ['Windows-1257', 'Baltic'],
  'windows-1258': ['Windows-1258', 'Vietnamese'],
  'windows-874': ['Windows-874', 'Thai'],
} as const;

export type Encoding = keyof typeof encodings;

export const encodingIds = Object.keys(encodings) as [Encoding, ...Encoding[]];

export function encodingName(encoding: Encoding): string {
  return encodings[encoding][0];
}
