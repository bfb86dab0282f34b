export interface Comparison {
  /** The file whose text in the editor, unsaved edits and all, is on the right, where it can be edited. */
  path: string;
  /** The text on the left, and what it is, such as "HEAD". */
  other: { title: string; text: string };
  /** What the right side is called. */
  title: string;
  /** Buttons above the two. Each closes the comparison once it has run, unless it gives `false`. */
  actions?: { title: string; run(): unknown }[];
}

/** Shows the file's tab as a comparison, until the user closes it or `endComparison` does. */
export async function compare(_comparison: Comparison): Promise<void> {}

export function endComparison(_path: string): void {}
