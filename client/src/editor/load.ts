/** Monaco is most of the page's weight, so it is fetched after the shell has been painted. */
export function loadEditor(): Promise<typeof import('./monaco/editor.ts')> {
  return import('./monaco/editor.ts');
}
