// The gateway's absolute paths, which follow its system and not the browser's.

/** Elsewhere than on Windows a backslash is part of a name. */
export function separatorOf(path: string): string {
  return path.startsWith('/') ? '/' : '\\';
}

export function childOf(folder: string, name: string): string {
  const separator = separatorOf(folder);
  return (folder.endsWith(separator) ? folder : folder + separator) + name.replaceAll('/', separator);
}

/** The top of a file system is its own parent. */
export function parentOf(path: string): string {
  const separator = separatorOf(path);
  return path.slice(0, Math.max(path.lastIndexOf(separator), path.indexOf(separator) + 1));
}

/** The folders that hold a path, innermost first. */
export function* foldersAbove(path: string): Generator<string> {
  for (let folder = path; parentOf(folder) !== folder; ) {
    folder = parentOf(folder);
    yield folder;
  }
}
