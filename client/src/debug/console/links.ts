export interface PlaceInText {
  /** Where the mention starts and ends in the text. */
  start: number;
  end: number;
  path: string;
  line: number;
  column: number | undefined;
}

// As Python writes it, and as compilers and most other runtimes do.
const PYTHON = /(?<=File ")([^"<>\n]+)", line (\d+)/g;
const COLONS = /(?<=^|[\s('"`[])((?:file:\/\/)?(?:[A-Za-z]:\\)?[^\s:()'"`<>[\]]*\.[A-Za-z]\w{0,5}):(\d+)(?::(\d+))?/g;
/** Such as `example.com:80`, which has a file's shape. */
const HOST = /^[\w.-]+\.(com|org|net|io|dev|local|test)$/;

function pathOf(name: string): string {
  if (!name.startsWith('file://')) return name.replace(/^\.\//, '');
  try {
    return decodeURIComponent(name.slice('file://'.length));
  } catch {
    return name;
  }
}

/** The places in source files that a line of output mentions. */
export function placesIn(text: string): PlaceInText[] {
  const found = [...text.matchAll(text.includes('File "') ? PYTHON : COLONS)];
  return found
    .filter(([, name = '']) => !HOST.test(name))
    .map(({ index, 0: whole, 1: name = '', 2: line, 3: column }) => ({
      start: index,
      end: index + whole.length,
      path: pathOf(name),
      line: Number(line),
      column: column ? Number(column) : undefined,
    }));
}
