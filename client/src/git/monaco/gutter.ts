import type { Document } from '../../editor/monaco/documents.ts';

/** Marks in the gutter the lines that differ from HEAD. */
export function drawChanges(_document: Document): void {}
