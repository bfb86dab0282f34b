/** The last of `languages` that claims a file. An extension may have several dots, as `.html.heex` has. */
export function languageAmong<T extends { extensions: string[] }>(languages: T[], path: string): T | undefined {
  const name = path.toLowerCase();
  return languages.findLast(({ extensions }) => extensions.some((ending) => name.endsWith(ending.toLowerCase())));
}
