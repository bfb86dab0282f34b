/** The files of Monaco's parts, in their order, from `scripts/monaco.js`. Only a build has parts. */
const parts: string[] = import.meta.env.MONACO_PARTS ?? [];

/** Monaco is most of the page's weight, so the shell doesn't wait for it. */
export function loadEditor(): Promise<typeof import('./monaco/editor.ts')> {
  // Imported singly, each part runs while the later ones are parsed. The last import meets any failure again.
  for (const part of parts) import(/* @vite-ignore */ part).catch(() => {});
  return import('./monaco/editor.ts');
}
